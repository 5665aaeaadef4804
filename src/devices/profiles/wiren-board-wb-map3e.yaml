name: Wiren Board WB-MAP3E, firmware 2
source: From Wiren Board's documentation and its driver template for the WB-MAP3E. Not tried on hardware.
notes:
  - "Wiren Board's usual factory link is 9600 baud, 8N2."
limits: { maxRegisters: 60, pause: 15 ms }
identity: { table: holding, address: 200, text: MAP3E }
points:
  voltage-l{n}:
    {
      table: input,
      address: 0x1410,
      count: 3,
      type: uint32,
      scale: 1.52588e-7,
      unit: V,
      invalid: 0xFFFFFFFF,
    }
  current-l{n}:
    <<: &current { table: input, type: uint32, scale: 2.44141e-7, unit: A }
    address: 0x1416
    count: 3
  power:
    <<: &power { table: input, type: int32, scale: 0.00512, unit: W }
    address: 0x1300
  power-l{n}: { <<: *power, address: 0x1302, count: 3 }
  energy:
    <<: &energy { table: input, type: uint64, order: CDAB, scale: 0.00001, unit: kWh }
    address: 0x1200
  energy-l{n}: { <<: *energy, address: 0x1204, count: 3 }
