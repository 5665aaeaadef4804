name: Wiren Board WB-MRWM2, 2 relays with metering
source: From Wiren Board's documentation and its driver template for the WB-MRWM2. Not tried on hardware.
notes:
  - "Wiren Board's usual factory link is 9600 baud, 8N2."
  - Older firmware is documented with the watchdog's timeout alone. Setting up safe states fails on it.
watchdog:
  timeout: { address: 8, step: 1 s, max: 65534 }
  outputs:
    relay1: { safeState: 930, enable: 938 }
    relay2: { safeState: 931, enable: 939 }
points:
  relay{n}: { table: coil, address: 0, count: 2 }
  voltage-ch{n}: { table: input, address: 56, count: 2, type: uint16, scale: 0.01, unit: V }
  power-ch{n}: { table: input, address: 64, count: 2, type: uint16, scale: 0.1, unit: W }
  energy-ch{n}: { table: input, address: 72, count: 2, type: uint32, scale: 0.001, unit: kWh }
