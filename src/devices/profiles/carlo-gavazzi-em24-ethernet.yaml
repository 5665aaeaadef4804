name: Carlo Gavazzi EM24, Ethernet (E1)
source: From the code and documentation of three open-source drivers. Not tried on hardware.
notes:
  - 'Factory link: Modbus TCP, unit 1.'
  - The RS-485 model keeps its energy counters elsewhere.
identity: { table: input, address: 0x000B, is: [1648, 1649, 1650, 1651, 1652, 1653] }
points:
  voltage-l{n}:
    <<: &value { table: input, type: int32, order: CDAB, invalid: 0x7FFFFFFF }
    address: 0x0000
    count: 3
    scale: 0.1
    unit: V
  current-l{n}: { <<: *value, address: 0x000C, count: 3, scale: 0.001, unit: A }
  power-l{n}: { <<: *value, address: 0x0012, count: 3, scale: 0.1, unit: W }
  power: { <<: *value, address: 0x0028, scale: 0.1, unit: W }
  energy-l{n}: { <<: *value, address: 0x0040, count: 3, scale: 0.1, unit: kWh }
  energy: { <<: *value, address: 0x0034, scale: 0.1, unit: kWh }
