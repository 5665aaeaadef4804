name: Wiren Board WB-M1W2, two 1-Wire probes
source: From Wiren Board's documentation and its driver template for the WB-M1W2. Not tried on hardware.
notes:
  - "Wiren Board's usual factory link is 9600 baud, 8N2."
  - Holding registers 275 and 276 must be 0 (1-Wire), as they are from the factory.
limits: { pause: 100 ms }
points:
  t1:
    <<: &probe { table: input, type: int16, scale: 0.0625, unit: °C, invalid: 0x7FFF }
    address: 7
    status: [{ table: discrete, address: 16, is: 0, means: no-value }]
  t2:
    <<: *probe
    address: 8
    status: [{ table: discrete, address: 17, is: 0, means: no-value }]
