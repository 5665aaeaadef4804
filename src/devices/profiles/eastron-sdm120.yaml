name: Eastron SDM120
source: From Eastron's SDM120 Modbus protocol documentation. Not tried on hardware.
notes:
  - 'Factory link: 2400 baud, 8N1, unit 1.'
  - No request limit or pause is documented. Those of the SDM230 are assumed.
limits: { maxRegisters: 80, maxGap: 40, align: 2, pause: 60 ms }
points:
  voltage-l1:
    <<: &float { table: input, type: float32 }
    address: 0x0000
    unit: V
  current-l1: { <<: *float, address: 0x0006, unit: A }
  power-l1: { <<: *float, address: 0x000C, unit: W }
  power: { <<: *float, address: 0x000C, unit: W }
  energy-l1: { <<: *float, address: 0x0048, unit: kWh }
  energy: { <<: *float, address: 0x0048, unit: kWh }
