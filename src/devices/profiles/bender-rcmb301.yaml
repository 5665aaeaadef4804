name: Bender RCMB300 series residual current monitor
source: From Bender's RCMB300 series documentation. Not tried on hardware.
notes:
  - No example frame confirms that the manual's addresses are those on the wire; order-check does.
  - The currents have no value while there is an error code. That 0 means no error is assumed.
parameters:
  order:
    description: The word order, which the manual does not state. It is right when "heatwarden probe" shows order-check as good.
    choices: [ABCD, CDAB, BADC, DCBA]
points:
  leakage-ac:
    <<: &amperes
      table: holding
      type: float32
      order: { parameter: order }
      unit: A
      status: # both words of the error code
        - { address: 8006, isNot: 0, means: no-value }
        - { address: 8007, isNot: 0, means: no-value }
    address: 8000
  leakage-dc: { <<: *amperes, address: 8002 }
  leakage: { <<: *amperes, address: 8004 }
  error-code: { table: holding, address: 8006, type: float32, order: { parameter: order } }
  trip: { table: holding, address: 8014, type: uint32, order: { parameter: order } }
  order-check:
    table: holding
    address: 1000
    type: uint32
    order: { parameter: order }
    min: 0x12345677
    max: 0x12345679
