name: Advantech ADAM-6060, 6 relays and 6 inputs
source: From the code and documentation of open-source drivers. Not tried on hardware.
notes:
  - 'Factory link: Modbus TCP, port 502, unit 1. Old firmware is reported to need unit 0.'
  - Points are numbered like the terminals, from 0.
  - The registers of its watchdog are not known. Set it up with Advantech's own tool.
limits: { maxGap: 5 }
points:
  input{n}: { table: coil, address: 0, count: 6, first: 0, writable: false }
  relay{n}: { table: coil, address: 16, count: 6, first: 0 }
