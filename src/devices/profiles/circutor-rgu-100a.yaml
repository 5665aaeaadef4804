name: Circutor RGU-100A residual current relay
source: From Circutor's RGU-100A documentation. Not tried on hardware.
notes:
  - 'Factory link: 115200 baud, 8N1.'
  - No example frame confirms that the manual's addresses are those on the wire.
points:
  leakage:
    table: input
    address: 0x0FA0
    unit: mA
    status: [{ table: discrete, address: 4, is: 1, means: no-value }] # the transformer is faulty
  leakage-at-trip: { table: input, address: 0x0FC8, unit: mA }
  pre-alarm: { table: discrete, address: 1 }
  trip: { table: discrete, address: 2 }
  trip-by-leakage: { table: discrete, address: 3 }
  trip-by-transformer: { table: discrete, address: 4 }
