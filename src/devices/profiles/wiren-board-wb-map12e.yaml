name: Wiren Board WB-MAP12E, firmware 2.1 and later
source: From Wiren Board's documentation and its driver template for the WB-MAP12E. Not tried on hardware.
notes:
  - "Wiren Board's usual factory link is 9600 baud, 8N2."
  - The current transformers' turns must be set on the meter.
limits: { maxRegisters: 60, pause: 15 ms }
identity: { table: holding, address: 200, text: MAP12 }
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
  current-ch1-l{n}:
    <<: &current { table: input, type: uint32, scale: 2.44141e-7, unit: A }
    address: 0x1416
    count: 3
  power-ch1:
    <<: &power { table: input, type: int32, scale: 0.00512, unit: W }
    address: 0x1300
  power-ch1-l{n}: { <<: *power, address: 0x1302, count: 3 }
  energy-ch1:
    <<: &energy { table: input, type: uint64, order: CDAB, scale: 0.00001, unit: kWh }
    address: 0x1200
  energy-ch1-l{n}: { <<: *energy, address: 0x1204, count: 3 }
  current-ch2-l{n}: { <<: *current, address: 0x2416, count: 3 }
  power-ch2: { <<: *power, address: 0x2300 }
  power-ch2-l{n}: { <<: *power, address: 0x2302, count: 3 }
  energy-ch2: { <<: *energy, address: 0x2200 }
  energy-ch2-l{n}: { <<: *energy, address: 0x2204, count: 3 }
  current-ch3-l{n}: { <<: *current, address: 0x3416, count: 3 }
  power-ch3: { <<: *power, address: 0x3300 }
  power-ch3-l{n}: { <<: *power, address: 0x3302, count: 3 }
  energy-ch3: { <<: *energy, address: 0x3200 }
  energy-ch3-l{n}: { <<: *energy, address: 0x3204, count: 3 }
  current-ch4-l{n}: { <<: *current, address: 0x4416, count: 3 }
  power-ch4: { <<: *power, address: 0x4300 }
  power-ch4-l{n}: { <<: *power, address: 0x4302, count: 3 }
  energy-ch4: { <<: *energy, address: 0x4200 }
  energy-ch4-l{n}: { <<: *energy, address: 0x4204, count: 3 }
