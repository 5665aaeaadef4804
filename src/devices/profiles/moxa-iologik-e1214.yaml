name: Moxa ioLogik E1214, 6 relays and 6 inputs
source: From the default mapping in Moxa's ioLogik E1200 series documentation. Not tried on hardware.
notes:
  - 'Link: Modbus TCP.'
  - Points are numbered like the terminals, from 0.
  - The registers of its watchdog are not known. Set it up on the module's web page.
points:
  relay{n}: { table: coil, address: 0, count: 6, first: 0 }
  input{n}: { table: discrete, address: 0, count: 6, first: 0 }
