name: Shelly Pro 3EM, triphase profile
source: From the documentation of the shelly-modbus-home-assistant project, whose author checked it on this meter. Not tried on hardware.
notes:
  - Modbus TCP is off until it is switched on in the meter's settings. The port is 502, and any unit is answered.
  - If the meter is set to its monophase profile, use shelly-pro-3em-monophase.
  - It takes few connections at once, so let no other system poll it.
# It refuses a read that spans the gap between two of its components.
limits: { maxRegisters: 80, maxGap: 20 }
points:
  voltage-l1:
    <<: &float { table: input, type: float32, order: CDAB }
    address: 1020
    unit: V
    status: &l1 [{ address: 1002, isNot: 0, means: no-value }]
  voltage-l2:
    <<: *float
    address: 1040
    unit: V
    status: &l2 [{ address: 1003, isNot: 0, means: no-value }]
  voltage-l3:
    <<: *float
    address: 1060
    unit: V
    status: &l3 [{ address: 1004, isNot: 0, means: no-value }]
  current-l1: { <<: *float, address: 1022, unit: A, status: *l1 }
  current-l2: { <<: *float, address: 1042, unit: A, status: *l2 }
  current-l3: { <<: *float, address: 1062, unit: A, status: *l3 }
  power-l1: { <<: *float, address: 1024, unit: W, status: *l1 }
  power-l2: { <<: *float, address: 1044, unit: W, status: *l2 }
  power-l3: { <<: *float, address: 1064, unit: W, status: *l3 }
  energy-l1: { <<: *float, address: 1182, unit: Wh }
  energy-l2: { <<: *float, address: 1202, unit: Wh }
  energy-l3: { <<: *float, address: 1222, unit: Wh }
  power: { <<: *float, address: 1013, unit: W }
  energy: { <<: *float, address: 1162, unit: Wh }
