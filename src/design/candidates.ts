import { applicationOf } from '../applications/index.js';
import type { CableType } from './catalogue/cable-type.js';
import type { Catalogue } from './catalogue/catalogue.js';
import { voltageRangeV } from './limits.js';
import type { Conditions } from './model.js';

/** The cables that are made for an application and a voltage. Each method prefers its own range. */
export function candidateCables(conditions: Conditions, catalogue: Catalogue): CableType[] {
  const { application, voltageV, method } = conditions;
  const { mayRunAtHalfVoltage } = applicationOf(conditions).design;
  const fitting = catalogue.cables.filter((type) => {
    const { min, max } = voltageRangeV(type);
    const mayRunLow = mayRunAtHalfVoltage && voltageV >= type.ratedVoltageV / 2;
    const offered = type.applications?.includes(application) ?? true;
    return offered && voltageV <= max && (voltageV >= min || mayRunLow);
  });
  const preferred = fitting.filter((type) =>
    method === 'us' ? type.kits === 'rscc' || type.kits === 'generic' : type.kits !== 'rscc',
  );
  return preferred.length > 0 ? preferred : fitting;
}
