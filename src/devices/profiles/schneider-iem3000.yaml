name: Schneider Electric iEM3150, 3155, 3250, 3255, 3350 and 3355
source: From Schneider Electric's iEM3000 series documentation and open-source drivers. Not tried on hardware.
notes:
  - 'Link: 9600, 19200 or 38400 baud. One user reports 19200 baud, 8E1 as the factory setting.'
  - The addresses here are the manual's register numbers minus 1.
points:
  voltage-l{n}: { table: holding, address: 3027, count: 3, type: float32, unit: V }
  current-l{n}: { table: holding, address: 2999, count: 3, type: float32, unit: A }
  power-l{n}: { table: holding, address: 3053, count: 3, type: float32, unit: kW }
  power: { table: holding, address: 3059, type: float32, unit: kW }
  energy-l{n}: { table: holding, address: 3517, count: 3, type: int64, unit: Wh }
  energy: { table: holding, address: 3203, type: int64, unit: Wh }
