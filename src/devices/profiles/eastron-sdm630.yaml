name: Eastron SDM630
source: From Eastron's SDM630 Modbus protocol documentation. Not tried on hardware.
notes:
  - 'Factory link: 9600 baud, 8N1, unit 1.'
parameters:
  order:
    description: The word order that the meter is set to.
    choices: [ABCD, CDAB]
    default: ABCD
limits: { maxRegisters: 80, maxGap: 40, align: 2, pause: 60 ms }
points:
  voltage-l{n}:
    <<: &float { table: input, type: float32, order: { parameter: order } }
    address: 0x0000
    count: 3
    unit: V
  current-l{n}: { <<: *float, address: 0x0006, count: 3, unit: A }
  power-l{n}: { <<: *float, address: 0x000C, count: 3, unit: W }
  power: { <<: *float, address: 0x0034, unit: W }
  energy-l{n}: { <<: *float, address: 0x015A, count: 3, unit: kWh }
  energy: { <<: *float, address: 0x0048, unit: kWh }
