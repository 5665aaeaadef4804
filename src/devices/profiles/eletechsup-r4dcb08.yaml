name: R4DCB08, 8 digital temperature probes
source: From the R4DCB08 Modbus RTU protocol documentation. Not tried on hardware.
notes:
  - 'Factory link: 9600 baud, 8N1, unit 1.'
  - Keep register 0x00FD at 0, or the module sends reports unasked.
  - The pause is the one that an open-source client keeps.
limits: { maxRegisters: 8, pause: 50 ms }
points:
  t{n}: { table: holding, address: 0, count: 8, type: int16, scale: 0.1, unit: °C, invalid: 0x8000 }
