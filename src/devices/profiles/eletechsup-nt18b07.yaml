name: Eletechsup NT18B07, 7 NTC inputs
source: From the code and documentation of open-source drivers. Not tried on hardware.
notes:
  - 'Factory link: 9600 baud, 8N1, unit 1.'
  - Keep automatic reporting off.
limits: { maxRegisters: 7 }
points:
  t{n}: { table: holding, address: 0, count: 7, type: int16, scale: 0.1, unit: °C, invalid: 0xF555 }
