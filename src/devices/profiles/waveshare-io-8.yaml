name: Waveshare Modbus RTU IO 8CH, and the PoE relay models (B) and (C)
source: From Waveshare's documentation, as open-source projects repeat it. Not tried on hardware.
notes:
  - It has no watchdog. A relay stays as it is when polls stop.
  - Holding registers 0x1000 to 0x1007 must be 0. In mode 1 a write is acknowledged but ignored.
points:
  relay{n}: { table: coil, address: 0, count: 8 }
  input{n}: { table: discrete, address: 0, count: 8 }
