name: Waveshare Modbus RTU Relay, 8 channels
source: From Waveshare's documentation, as open-source projects repeat it. Not tried on hardware.
notes:
  - 'Factory link: 9600 baud, 8N1, unit 1.'
  - It has no watchdog. A relay stays as it is when polls stop.
points:
  relay{n}: { table: coil, address: 0, count: 8 }
