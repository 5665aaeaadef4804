name: Danfoss EKC 202B refrigeration controller with EKA 178A
source: From a Wiren Board driver template and its documentation. Not tried on hardware.
notes:
  - t1 is the air sensor and t2 is S5. Both have no value unless the controller is set to °C.
  - The defrost relay suits a drain heater under "follow" control.
limits: { maxRegisters: 1, pause: 5 ms }
points:
  t1:
    <<: &sensor { table: holding, type: int16, scale: 0.1, unit: °C }
    address: 2588
    status:
      - { address: 20001, isNot: 0, means: no-value }
      - { address: 104, isNot: 0, means: no-value }
  t2:
    <<: *sensor
    address: 1010
    status:
      - { address: 20002, isNot: 0, means: no-value }
      - { address: 104, isNot: 0, means: no-value }
  cooling: { table: holding, address: 2509, writable: false }
  fan: { table: holding, address: 2510, writable: false }
  defrost: { table: holding, address: 2511, writable: false }
