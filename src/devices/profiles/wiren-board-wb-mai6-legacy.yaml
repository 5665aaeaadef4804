name: Wiren Board WB-MAI6, firmware before 2.4
source: From Wiren Board's documentation and its driver template for the WB-MAI6. Not tried on hardware.
notes:
  - "Wiren Board's usual factory link is 9600 baud, 8N2."
  - An input stays off until its sensor type is written to holding register 0x1000 × input + 0x400 (N side, 0x401).
  - t1 to t6 are the P sides and three-wire sensors; t1-n to t6-n are the N sides.
points:
  t{n}:
    <<:
      &sensor {
        table: input,
        count: 6,
        step: 0x1000,
        type: int16,
        scale: 0.1,
        unit: °C,
        invalid: 0x7FFF,
      }
    address: 0x1504
  t{n}-n: { <<: *sensor, address: 0x1505 }
