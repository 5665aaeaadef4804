import {
  checkCircuit,
  checkZone,
  readCircuitDesign,
  readZoneDesign,
} from '../../src/design/index.js';

export const check = (keys, options = {}) =>
  checkCircuit(readCircuitDesign(keys, options), options);

/** The errors and warnings, as "severity rule". */
export const faults = ({ findings }) =>
  findings
    .filter(({ severity }) => severity !== 'info')
    .map((each) => `${each.severity} ${each.rule}`);

export const finding = ({ findings }, rule) => findings.find((each) => each.rule === rule);

export const quantityOf = ({ materials }, item) =>
  materials.find((material) => material.item.startsWith(item))?.quantity;

export const garagePipe = {
  size: 'DN40',
  length: '50 m',
  material: 'metal',
  insulation: { thickness: '30 mm', conductivity: 0.04 },
  valves: 2,
};

/** A sound circuit, with `pipe` merged into its pipe. */
export const garage = ({ pipe = {}, ...changes } = {}) => ({
  application: 'pipe-frost',
  cable: { type: 'ECflex 18T', length: '52 m' },
  breaker: '10 A',
  pipe: Array.isArray(pipe) ? pipe : { ...garagePipe, ...pipe },
  setpoint: '5 °C',
  minAmbient: '-20 °C',
  ...changes,
});

export const freezer = {
  area: '46 m2',
  roomTemperature: '-25 °C',
  groundTemperature: '5 °C',
  insulation: { thickness: '200 mm', conductivity: 0.04 },
};

/** A sound floor. `both` changes main and reserve alike; a `reserve` of null leaves it out. */
export function checkFloor({ zone = {}, both = {}, main = {}, reserve = {} } = {}) {
  const circuit = (id, setpoint, changes) => {
    const { points, ...keys } = { ...both, ...changes };
    const cable = { type: 'ECflex 10T', length: 140 };
    return {
      id,
      points,
      design: readCircuitDesign({ application: 'frost-heave', cable, setpoint, ...keys }),
    };
  };
  return checkZone({
    design: readZoneDesign({ ...freezer, ...zone }),
    main: circuit('main', 5, main),
    reserve: reserve === null ? undefined : circuit('reserve', 3, reserve),
  });
}
