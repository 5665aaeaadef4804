import { applicationOf } from '../../../../src/applications/index.js';
import type { CircuitView, ControlView } from '../../api/types.js';

function unknownReason({ readings }: CircuitView): string {
  const measured = readings.current ?? readings.power;
  if (!measured)
    return 'Nothing measures its current or power, so nobody can tell whether it heats.';
  if (measured.cause === 'shared')
    return 'It shares its meter, and the total does not tell whether this circuit heats.';
  return 'Readings are missing, so nobody can tell whether it heats.';
}

/** Control's message tells what it wants, which is not always what happens. */
function switchedReason({ heating }: CircuitView, control: ControlView): string {
  const { on, output, message, dryRun } = control;
  if (on === null) return message;
  const wish = `It should be ${message.charAt(0).toLowerCase()}${message.slice(1)}`;
  if (dryRun) return wish;
  if (output === null) return `${wish} Its relay cannot be read, so it may be on or off.`;
  if (output !== on) return `${wish} Its relay has not followed yet.`;
  if (heating === null || heating === on) return message;
  return `${wish} But ${heating ? 'current still flows' : 'no current flows'}.`;
}

/** Why a circuit is on or off, as far as its readings tell. */
export function whyOnOrOff(circuit: CircuitView): string {
  const { heating, control, readings } = circuit;
  if (control) return switchedReason(circuit, control);
  if (heating === null) return unknownReason(circuit);
  const { demand, trip } = readings;
  if (!heating && trip?.quality === 'good' && trip.value !== 0)
    return 'Its ground-fault device has tripped.';
  const { deIcing } = applicationOf(circuit);
  const { moisture } = readings;
  if (demand?.quality !== 'good' && moisture?.quality === 'good' && moisture.value === 0)
    return heating
      ? 'Current is flowing. Its sensor is dry, but controllers run on for a while.'
      : 'Its moisture sensor is dry, so no heat is needed.';
  if (demand?.quality !== 'good')
    return heating
      ? 'Current is flowing.'
      : 'No current flows. Heatwarden cannot see whether heat is called for.';
  const caller = deIcing ? 'controller' : 'thermostat';
  if (demand.value === 0)
    return heating
      ? `Current flows, although its ${caller} does not call for heat.`
      : `Its ${caller} does not call for heat.`;
  return heating
    ? `Its ${caller} calls for heat.`
    : `Its ${caller} calls for heat, but no current flows.`;
}
