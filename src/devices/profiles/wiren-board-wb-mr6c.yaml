name: Wiren Board WB-MR6C, 6 relays
source: From Wiren Board's documentation and its driver template for the WB-MR6C. Not tried on hardware.
notes:
  - "Wiren Board's usual factory link is 9600 baud, 8N2."
  - From the factory each input toggles its relay, and input 0 turns all off. Write 3 to holding registers 9 to 14 and 16 before using them as inputs.
  - relay1-state to relay6-state need firmware 1.24 or later.
  - Older firmware is documented with the watchdog's timeout alone. Setting up safe states fails on it.
watchdog:
  timeout: { address: 8, step: 1 s, max: 65534 }
  outputs:
    relay1: { safeState: 930, enable: 938 }
    relay2: { safeState: 931, enable: 939 }
    relay3: { safeState: 932, enable: 940 }
    relay4: { safeState: 933, enable: 941 }
    relay5: { safeState: 934, enable: 942 }
    relay6: { safeState: 935, enable: 943 }
identity: { table: holding, address: 200, text: WBMR6C }
points:
  relay{n}: { table: coil, address: 0, count: 6 }
  relay{n}-state: { table: discrete, address: 96, count: 6 }
  input{n}: { table: discrete, address: 0, count: 6 }
  input0: { table: discrete, address: 7 }
