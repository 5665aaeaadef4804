import type { CircuitView } from '../../api/types.js';

function unknownReason({ readings }: CircuitView): string {
  const measured = readings.current ?? readings.power;
  if (!measured)
    return 'Nothing measures its current or power, so nobody can tell whether it heats.';
  return 'Readings are missing, so nobody can tell whether it heats.';
}

/** Why a circuit is on or off, as far as its readings tell. */
export function whyOnOrOff(circuit: CircuitView): string {
  const { heating, control, readings } = circuit;
  if (control) return control.message;
  if (heating === null) return unknownReason(circuit);
  const { demand, trip } = readings;
  if (!heating && trip?.quality === 'good' && trip.value !== 0)
    return 'Its ground-fault device has tripped.';
  if (demand?.quality !== 'good')
    return heating
      ? 'Current is flowing.'
      : 'No current flows. Heatwarden cannot see whether heat is called for.';
  if (demand.value === 0)
    return heating
      ? 'Current flows, although its thermostat does not call for heat.'
      : 'Its thermostat does not call for heat.';
  return heating
    ? 'Its thermostat calls for heat.'
    : 'Its thermostat calls for heat, but no current flows.';
}
