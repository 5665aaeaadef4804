name: Thermon Genesis heat-trace controller
source: From Thermon's Genesis documentation. Not tried on hardware.
notes:
  - 'Factory link: Modbus TCP, unit 0.'
  - Temperatures are assumed to be signed (two's complement). Check one below zero against the display.
  - A circuit's temperature has no value while all its RTDs are faulty or out of reach.
parameters:
  circuits:
    description: How many circuits the controller has.
    min: 1
    max: 654
  firstAddress:
    description: Where the registers of circuit 1 start. The manual has address 102 in circuit 1 on one page (100) and in circuit 2 on another (0).
    choices: [100, 0]
  currentScale:
    description: Amperes for each count of heater current. The manual's table gives 0.1 and its footnote 0.01; compare with the display.
    choices: [0.1, 0.01]
  temperatureUnit:
    description: The unit in which the controller sends temperatures.
    choices: [°C, °F]
points:
  t{n}:
    <<: &circuit { table: input, count: { parameter: circuits }, step: 100 }
    address: { parameter: firstAddress }
    type: int16
    scale: 0.1
    unit: { parameter: temperatureUnit }
    status:
      - address: { parameter: firstAddress, plus: 5 }
        step: 100
        mask: 0x0A00 # all RTDs are faulty, or the links to all are lost
        isNot: 0
        means: no-value
  setpoint-ch{n}:
    <<: *circuit
    table: holding
    address: { parameter: firstAddress, plus: 1 }
    type: int16
    scale: 0.1
    unit: { parameter: temperatureUnit }
  current-ch{n}:
    <<: *circuit
    address: { parameter: firstAddress, plus: 2 }
    scale: { parameter: currentScale }
    unit: A
  leakage-ch{n}: { <<: *circuit, address: { parameter: firstAddress, plus: 3 }, unit: mA }
  on-time-ch{n}: { <<: *circuit, address: { parameter: firstAddress, plus: 4 }, unit: '%' }
  alarm-ch{n}:
    <<: *circuit
    address: { parameter: firstAddress, plus: 5 }
    flags:
      - { mask: 0x0001, label: low temperature }
      - { mask: 0x0002, label: an RTD is faulty }
      - { mask: 0x0004, label: high temperature }
      - { mask: 0x0008, label: the link to an RTD is lost }
      - { mask: 0x0010, label: high ground current }
      - { mask: 0x0020, label: circuit fault }
      - { mask: 0x0040, label: low current }
      - { mask: 0x0080, label: high current }
      - { mask: 0x0200, label: all RTDs are faulty }
      - { mask: 0x0400, label: temperature trip }
      - { mask: 0x0800, label: the links to all RTDs are lost }
      - { mask: 0x1000, label: ground-fault trip }
      - { mask: 0x2000, label: over 0.5 A while off }
      - { mask: 0x4000, label: programming error }
      - { mask: 0x8000, label: current trip }
