name: Eastron SDM230
source: From Eastron's SDM230 Modbus protocol documentation. Not tried on hardware.
notes:
  - 'Factory link: 8N1, unit 1. Eastron gives 9600 baud, another source 2400.'
parameters:
  order:
    description: The word order that the meter is set to.
    choices: [ABCD, CDAB]
    default: ABCD
limits: { maxRegisters: 80, maxGap: 40, align: 2, pause: 60 ms }
points:
  voltage-l1:
    <<: &float { table: input, type: float32, order: { parameter: order } }
    address: 0x0000
    unit: V
  current-l1: { <<: *float, address: 0x0006, unit: A }
  power-l1: { <<: *float, address: 0x000C, unit: W }
  power: { <<: *float, address: 0x000C, unit: W }
  energy-l1: { <<: *float, address: 0x0048, unit: kWh }
  energy: { <<: *float, address: 0x0048, unit: kWh }
