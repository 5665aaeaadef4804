import { displayUnit, formatQuantity } from '../../../src/units/format.js';
import { convert } from '../../../src/units/units.js';
import type { Unit, UnitSystem } from '../api/types.js';
import { useLive } from '../state/live.js';
import { preferencesStore } from '../state/preferences.js';
import { useSelection } from '../state/store.js';
import { timeFormat, type TimeFormat } from './time.js';

/** Shows the API's metric values and UTC times in the user's units and the site's time zone. */
export interface Format extends TimeFormat {
  units: UnitSystem;
  timeZone: string;
  quantity: (value: number, unit: Unit, decimals?: number) => string;
  /** "3.8 to 4.4 A" */
  range: (min: number, max: number, unit: Unit) => string;
  unit: (unit: Unit) => Unit;
  convert: (value: number, unit: Unit) => number;
}

function makeFormat(units: UnitSystem, timeZone: string): Format {
  const quantity: Format['quantity'] = (value, unit, decimals) =>
    formatQuantity(value, unit, units, decimals).replace('-', '−').replace(' ', '\u00a0');
  return {
    ...timeFormat(timeZone, units === 'us' ? 'en-US' : 'en-GB'),
    units,
    timeZone,
    quantity,
    range: (min, max, unit) =>
      `${quantity(min, unit).replace(/\s.*/, '')} to ${quantity(max, unit)}`,
    unit: (unit) => displayUnit(unit, units),
    convert: (value, unit) => convert(value, unit, displayUnit(unit, units)),
  };
}

// Intl formats are slow to make, so every component shares one set.
let shared: Format | undefined;

export function useFormat(): Format {
  const site = useLive((live) => live.site);
  const preferred = useSelection(preferencesStore, ({ units }) => units);
  const units = preferred === 'site' ? site.units : preferred;
  if (shared?.units !== units || shared.timeZone !== site.timezone) {
    shared = makeFormat(units, site.timezone);
  }
  return shared;
}
