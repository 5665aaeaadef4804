name: Peacefair PZEM-016
source: From the code and documentation of open-source drivers. Not tried on hardware.
notes:
  - 'Factory link, as users report it: 9600 baud, 8N1, unit 1.'
parameters:
  energyScale:
    description: Watt-hours for each count of the energy register. Two sources give 1 and one gives 0.1; run a known load and compare.
    choices: [1, 0.1]
limits: { maxRegisters: 10 }
points:
  voltage-l1: { table: input, address: 0, type: uint16, scale: 0.1, unit: V }
  current-l1: { table: input, address: 1, type: uint32, order: CDAB, scale: 0.001, unit: A }
  power-l1: &power { table: input, address: 3, type: uint32, order: CDAB, scale: 0.1, unit: W }
  power: *power
  energy-l1: &energy
    table: input
    address: 5
    type: uint32
    order: CDAB
    scale: { parameter: energyScale }
    unit: Wh
  energy: *energy
