name: ABB B23 and B24
source: From the code and documentation of open-source drivers for the B series. Not tried on hardware.
notes:
  - Read the link settings from the meter's display.
points:
  voltage-l{n}:
    <<: &unsigned { table: holding, type: uint32, invalid: 0xFFFFFFFF }
    address: 0x5B00
    count: 3
    scale: 0.1
    unit: V
  current-l{n}: { <<: *unsigned, address: 0x5B0C, count: 3, scale: 0.01, unit: A }
  power:
    <<: &power { table: holding, type: int32, invalid: 0x7FFFFFFF, scale: 0.01, unit: W }
    address: 0x5B14
  power-l{n}: { <<: *power, address: 0x5B16, count: 3 }
  energy:
    <<: &energy { table: holding, type: uint64, invalid: -1, scale: 0.01, unit: kWh } # all bits set
    address: 0x5000
  energy-l{n}: { <<: *energy, address: 0x5460, count: 3 }
