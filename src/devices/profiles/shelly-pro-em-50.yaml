name: Shelly Pro EM-50
source: From the documentation of the shelly-modbus-home-assistant project, whose author did not check it on this meter. Not tried on hardware.
notes:
  - Modbus TCP is off until it is switched on in the meter's settings. The port is 502, and any unit is answered.
  - It takes few connections at once, so let no other system poll it.
# Each channel is a component of its own, and a read across the gap between two is refused.
limits: { maxRegisters: 80, maxGap: 4 }
points:
  voltage-ch1:
    <<: &float { table: input, type: float32, order: CDAB }
    address: 2003
    unit: V
    status: &ch1 [{ address: 2002, isNot: 0, means: no-value }]
  voltage-ch2:
    <<: *float
    address: 2023
    unit: V
    status: &ch2 [{ address: 2022, isNot: 0, means: no-value }]
  current-ch1: { <<: *float, address: 2005, unit: A, status: *ch1 }
  current-ch2: { <<: *float, address: 2025, unit: A, status: *ch2 }
  power-ch1: { <<: *float, address: 2007, unit: W, status: *ch1 }
  power-ch2: { <<: *float, address: 2027, unit: W, status: *ch2 }
  energy-ch1: { <<: *float, address: 2310, unit: Wh }
  energy-ch2: { <<: *float, address: 2330, unit: Wh }
