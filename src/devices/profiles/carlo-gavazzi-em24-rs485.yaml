name: Carlo Gavazzi EM24, RS-485
source: From the EM24 user documentation and two open-source drivers. Not tried on hardware.
notes:
  - 'Link: 4800 or 9600 baud, 8N1.'
parameters:
  energyAddress:
    description: Sources differ on where the total imported energy is. Two give 62 (0x003E); one gives 66 (0x0042), which is reported to be the partial counter. Compare with the display.
    choices: [62, 66]
points:
  voltage-l{n}:
    <<: &value { table: input, type: int32, order: CDAB, invalid: 0x7FFFFFFF }
    address: 0x0000
    count: 3
    scale: 0.1
    unit: V
  current-l{n}: { <<: *value, address: 0x000C, count: 3, scale: 0.001, unit: A }
  power-l{n}: { <<: *value, address: 0x0012, count: 3, scale: 0.1, unit: W }
  power: { <<: *value, address: 0x0028, scale: 0.1, unit: W }
  energy-l{n}: { <<: *value, address: 0x0046, count: 3, scale: 0.1, unit: kWh }
  energy: { <<: *value, address: { parameter: energyAddress }, scale: 0.1, unit: kWh }
