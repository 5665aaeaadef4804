name: XY-MD02 air temperature and humidity sensor
source: From sellers' documentation and a Wiren Board driver template. Not tried on hardware.
notes:
  - 'Factory link: 9600 baud, 8N1, unit 1.'
  - A look-alike sold as "MD02" is reported to need parity and a scale of 0.01.
points:
  t1: { table: input, address: 1, type: int16, scale: 0.1, unit: °C }
  humidity: { table: input, address: 2, type: uint16, scale: 0.1, unit: '%' }
