// Rules that keep one failure from taking both circuits of a floor.
import { MAIN_SETPOINT_C } from '../floors.js';
import type { InstalledCable } from '../model.js';
import { soldLength } from '../output.js';
import type { ZoneCircuit, ZoneRule } from './floor.js';
import type { Review } from './review.js';
import type { RuleId } from './titles.js';

type PairRule = (main: ZoneCircuit, reserve: ZoneCircuit, review: Review) => void;
type Read = (circuit: ZoneCircuit) => string | undefined;

const identical: PairRule = (main, reserve, review) => {
  const describe = (cable: InstalledCable): string => {
    const length = review.show(soldLength(cable)?.lengthM ?? cable.lengthM, 'm');
    return `${cable.count > 1 ? `${cable.count} × ` : ''}${length} of ${cable.type.name}`;
  };
  const [mainCable, reserveCable] = [describe(main.design.cable), describe(reserve.design.cable)];
  if (mainCable !== reserveCable) {
    const message = `${main.id} has ${mainCable}, and ${reserve.id} has ${reserveCable}: make the reserve identical to the main.`;
    review.error('reserve-identical', message);
  }
  const [ours, theirs] = [main, reserve].map(({ design }) => design.thermostat?.type?.name);
  if (ours && theirs && ours !== theirs) {
    const message = `${main.id} has an ${ours}, and ${reserve.id} an ${theirs}: use identical thermostats.`;
    review.warning('reserve-identical', message);
  }
};

const setpoints: PairRule = (main, reserve, review) => {
  const [mainC, reserveC] = [main.design.setpointC, reserve.design.setpointC];
  if (mainC === undefined || reserveC === undefined) {
    review.notChecked('reserve-setpoint', ['the setpoint of both circuits']);
    return;
  }
  const show = (celsius: number): string => review.show(celsius, '°C');
  const found = `${main.id} is set to ${show(mainC)} and ${reserve.id} to ${show(reserveC)}`;
  const advice = `set the main to ${show(MAIN_SETPOINT_C)} and the reserve to ${show(3)}`;
  const values = { main: mainC, reserve: reserveC };
  if (reserveC >= mainC) {
    const message = `${found}, so the reserve heats although nothing has failed: ${advice}.`;
    review.error('reserve-setpoint', message, values);
  } else if (mainC < MAIN_SETPOINT_C) {
    review.warning('reserve-setpoint', `${found}, which leaves little margin: ${advice}.`, values);
  }
};

/** An error for each of `reads` that both share. Without any of them, the rule needs `need`. */
function separate(
  rule: RuleId,
  advice: string,
  reads: Record<string, Read>,
  need?: string,
): PairRule {
  return (main, reserve, review) => {
    const known = Object.entries(reads).filter(([, read]) => read(main) && read(reserve));
    if (need && known.length === 0) review.notChecked(rule, [`${need} of both circuits`]);
    for (const [what, read] of known) {
      if (read(main) !== read(reserve)) continue;
      review.error(
        rule,
        `${main.id} and ${reserve.id} share ${what} "${read(main) ?? ''}": ${advice}.`,
      );
    }
  };
}

const pairRules: PairRule[] = [
  identical,
  setpoints,
  separate(
    'reserve-sensor',
    'give each its own sensor',
    { 'the temperature point': ({ points }) => points?.temperature },
    'points.temperature',
  ),
  separate(
    'reserve-thermostat',
    'give each its own thermostat and relay',
    {
      'the output point': ({ points }) => points?.output,
      'the demand point': ({ points }) => points?.demand,
    },
    'points.demand or points.output',
  ),
  separate(
    'reserve-supply',
    'give each its own supply line',
    { 'the supply': ({ design }) => design.supply },
    'the supply',
  ),
  separate('reserve-supply', 'give each its own breaker and RCD, and measure each by itself', {
    'the RCD': ({ design }) => design.rcd?.name,
    'the current point': ({ points }) => points?.current,
    'the power point': ({ points }) => points?.power,
  }),
];

export const reserveRules: ZoneRule = ({ main, reserve }, review) => {
  if (reserve && reserve.id !== main.id) {
    for (const rule of pairRules) rule(main, reserve, review);
    return;
  }
  const message =
    'The floor has no reserve, and a cable under it cannot be repaired: lay an identical second circuit with its own thermostat and supply.';
  review.error('reserve-required', message);
};
