// Why an output is on or off, as a sentence.
import { formatDuration } from '../time/durations.js';
import { formatQuantity, type UnitSystem } from '../units/format.js';
import type { ControlReason } from './model.js';
import type { Plan } from './plan.js';

type Show = (celsius: number | undefined) => string;
type Cause = string | ((plan: Plan, show: Show) => string);

function fallback({ sensorLossDuty }: Plan): string {
  if (sensorLossDuty === 0) return 'so it does not heat';
  if (sensorLossDuty === 1) return 'so it heats to be safe';
  return `so it heats ${Math.round(100 * sensorLossDuty)} % of the time`;
}

const causes: Record<Exclude<ControlReason, 'starting'>, Cause> = {
  tripped: 'a ground fault is latched until a person resets it',
  'locked-out': 'it is locked out for maintenance',
  'not-before': (plan) => `it must not heat before ${plan.notBefore?.date ?? ''}`,
  'high-limit': (plan, show) => `it has reached the high limit of ${show(plan.highLimitC)}`,
  'manual-on': 'it was switched on by hand',
  'manual-off': 'it was switched off by hand',
  'flow-on': 'a flow asks for heat',
  'flow-off': 'a flow holds it off',
  'self-test': 'a self-test is running',
  'sensor-lost': (plan) => `its sensor cannot be read, ${fallback(plan)}`,
  'flow-stalled': (plan) => `the flow does not pass on decisions, ${fallback(plan)}`,
  'below-setpoint': (plan, show) =>
    `it fell below ${show(plan.setpointC)}, and heats up to ${show(plan.setpointC + plan.hysteresisK)}`,
  'at-setpoint': (plan, show) => `it is warm enough, and heats again below ${show(plan.setpointC)}`,
  'cold-air': (plan, show) => `the air fell below ${show(plan.setpointC)}`,
  'mild-air': (plan, show) => `the air is not below ${show(plan.setpointC)}`,
  'duty-cycle': 'it heats for a share of the time, which grows with the cold',
  'off-period': 'this is its daily off period',
  economy: (plan, show) => `it holds ${show(plan.economy?.setpointC)} in the economy period`,
  disinfection: (plan, show) => `a disinfection at ${show(plan.disinfection?.targetC)} is running`,
  'soft-start': 'it starts softly, in pulses',
  'always-on': 'it always heats',
  'input-on': 'its input asks for heat',
  'input-off': 'its input does not ask for heat',
  'run-on': 'it runs on for a while after its input',
  'cold-and-wet': (plan, show) => `it is wet, and fell below ${show(plan.deIcing?.toC)}`,
  'icing-weather': (plan, show) =>
    `it is between ${show(plan.deIcing?.fromC)} and ${show(plan.deIcing?.toC)}, and no sensor tells whether it is wet`,
  'after-run': (plan) =>
    `its sensor has dried, and it runs on for ${formatDuration(plan.deIcing?.afterRunMs ?? 0)}`,
  dry: 'its moisture sensor is dry',
  'too-warm-for-ice': (plan, show) => `it is not below ${show(plan.deIcing?.toC)}`,
  'too-cold-to-melt': (plan, show) =>
    `it fell below ${show(plan.deIcing?.fromC)}, where snow stays dry and melt water would freeze again`,
  'moisture-lost': (plan) => `it is cold and its moisture sensor cannot be read, ${fallback(plan)}`,
  'temperature-lost': (plan) => `it is wet and its temperature cannot be read, ${fallback(plan)}`,
  'min-on': 'its minimum on-time is not over',
  'min-off': 'its minimum off-time is not over',
  staggered: 'it waits for its turn to start',
  'load-shed': "the site's current limit is taken up by other circuits",
};

export function explain(
  reason: ControlReason,
  on: boolean | null,
  plan: Plan,
  units: UnitSystem,
): string {
  if (reason === 'starting') return 'Left as it is until the next readings arrive.';
  const cause = causes[reason];
  const show: Show = (celsius = NaN) => formatQuantity(celsius, '°C', units);
  return `${on ? 'On' : 'Off'}: ${typeof cause === 'string' ? cause : cause(plan, show)}.`;
}
