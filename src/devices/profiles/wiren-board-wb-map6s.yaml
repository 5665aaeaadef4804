name: Wiren Board WB-MAP6S, firmware 2
source: From Wiren Board's documentation and its driver template for the WB-MAP6S. Not tried on hardware.
notes:
  - "Wiren Board's usual factory link is 9600 baud, 8N2."
  - Channels are the current transformers 1 to 6, whose registers run downwards.
limits: { maxRegisters: 60, pause: 15 ms }
points:
  voltage-l1: { table: input, address: 0x10D9, type: uint16, scale: 0.01, unit: V }
  current-ch1:
    <<: &current { table: input, type: uint32, scale: 2.44141e-7, unit: A }
    address: 0x141A
  current-ch2: { <<: *current, address: 0x1418 }
  current-ch3: { <<: *current, address: 0x1416 }
  current-ch4: { <<: *current, address: 0x241A }
  current-ch5: { <<: *current, address: 0x2418 }
  current-ch6: { <<: *current, address: 0x2416 }
  power-ch1:
    <<: &power { table: input, type: int32, scale: 0.000244141, unit: W }
    address: 0x1306
  power-ch2: { <<: *power, address: 0x1304 }
  power-ch3: { <<: *power, address: 0x1302 }
  power-ch4: { <<: *power, address: 0x2306 }
  power-ch5: { <<: *power, address: 0x2304 }
  power-ch6: { <<: *power, address: 0x2302 }
  energy-ch1:
    <<: &energy { table: input, type: uint64, order: CDAB, scale: 0.00001, unit: kWh }
    address: 0x120C
  energy-ch2: { <<: *energy, address: 0x1208 }
  energy-ch3: { <<: *energy, address: 0x1204 }
  energy-ch4: { <<: *energy, address: 0x220C }
  energy-ch5: { <<: *energy, address: 0x2208 }
  energy-ch6: { <<: *energy, address: 0x2204 }
