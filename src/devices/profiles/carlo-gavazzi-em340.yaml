name: Carlo Gavazzi EM330 and EM340
source: From the GARO GNM3D Modbus protocol documentation, which has the same map, and two open-source drivers. Not tried on hardware.
notes:
  - 'Factory link: 9600 baud, 8N1, unit 1.'
  - The documentation gives both 20 and 50 registers as the limit of a read. 20 satisfies both.
limits: { maxRegisters: 20 }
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
