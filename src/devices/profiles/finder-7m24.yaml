name: Finder 7M.24
source: From the code and documentation of open-source drivers and a tutorial for the 7M series. Not tried on hardware.
notes:
  - 'Factory link: 19200 baud, 8N2, unit 33.'
  - The addresses here are the manual's register numbers minus 30000.
  - What the energy counter counts can be set on the meter. It must count imported active energy.
points:
  voltage-l1: { table: input, address: 2500, type: float32, unit: V }
  current-l1: { table: input, address: 2516, type: float32, unit: A }
  power-l1: { table: input, address: 2536, type: float32, unit: W }
  power: { table: input, address: 2536, type: float32, unit: W }
  energy-l1: { table: input, address: 2752, type: float32, unit: Wh }
  energy: { table: input, address: 2752, type: float32, unit: Wh }
