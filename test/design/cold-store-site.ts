const site = `site: { id: test }
buses:
  panel: { tcp: 127.0.0.1:5020 }
devices:
  io:
    bus: panel
    unit: 1
    points:
      t1: { table: input, address: 0, type: int16, unit: °C }
      t2: { table: input, address: 1, type: int16, unit: °C }
      t3: { table: input, address: 2, type: int16, unit: °C }
      relay: { table: coil, address: 0 }
circuits:
  garage:
    application: pipe-frost
    cable: { type: ECflex 18T, length: 52 m }
    breaker: 10 A
    pipe: { size: DN40, length: 50 m, material: metal, insulation: 30 mm, valves: 2 }
    setpoint: 5 °C
    minAmbient: -20 °C
    control: external
  main:
    application: frost-heave
    cable: { type: ECflex 10T, length: 140 m }
    setpoint: 5 °C
    points: { temperature: io.t1 }
  reserve:
    application: frost-heave
    cable: { type: ECflex 10T, length: 140 m }
    setpoint: 3 °C
    points: { temperature: io.t2 }
zones:
  freezer:
    area: 46 m2
    roomTemperature: -25 °C
    insulation: { thickness: 200 mm, conductivity: 0.04 }
    main: main
    reserve: reserve
`;

/** The text of a sound site file, after each [from, to] is replaced in it. */
export const coldStoreSite = (...replacements) =>
  replacements.reduce((text, [from, to]) => text.replace(from, to), site);
