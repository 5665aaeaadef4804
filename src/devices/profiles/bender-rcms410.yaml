name: Bender RCMS410 residual current monitor, 4 channels
source: From Bender's RCMS410 documentation of September 2022. Not tried on hardware.
notes:
  - No example frame confirms that the manual's addresses are those on the wire.
parameters:
  order:
    description: The word order, which the manual does not state. Compare a reading with the monitor's own.
    choices: [ABCD, CDAB, BADC, DCBA]
  leakageUnit:
    description: The unit of the residual current, which the manual does not state. Compare a reading with the monitor's own.
    choices: [A, mA]
points:
  leakage-ch{n}:
    table: holding
    address: 1064
    count: 4
    type: float32
    order: { parameter: order }
    unit: { parameter: leakageUnit }
    status:
      - { address: 2000, step: 1, is: 1, means: sensor-short }
      - { address: 2000, step: 1, is: 2, means: sensor-open }
      - { address: 3000, step: 0, isNot: 0, means: no-value } # a self-test is running
