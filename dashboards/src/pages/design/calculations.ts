// What was typed into the calculator, and its answers. They outlast a look at another page.
import type { DesignKind, DesignResult, UnitSystem } from '../../api/types.js';
import { Store } from '../../state/store.js';
import type { FormValues } from '../../ui/form.js';

export interface Calculation {
  typed?: FormValues;
  answer?: { asked: FormValues; result: DesignResult };
}

interface Calculations {
  kind: DesignKind;
  /** A bare number means its field's unit, so each system of units has its own. */
  byKey: Partial<Record<`${DesignKind} ${UnitSystem}`, Calculation>>;
}

const STORAGE_KEY = 'heatwarden-calculator';

function saved(): Partial<Calculations> {
  try {
    return JSON.parse(sessionStorage.getItem(STORAGE_KEY) ?? '{}') as Partial<Calculations>;
  } catch {
    return {};
  }
}

export const calculations = new Store<Calculations>({ kind: 'pipe', byKey: {}, ...saved() });

// Only what was typed outlasts a reload: the catalogue may have changed by then.
calculations.subscribe(() => {
  const withoutAnswers = (key: string, value: unknown): unknown =>
    key === 'answer' ? undefined : value;
  try {
    sessionStorage.setItem(STORAGE_KEY, JSON.stringify(calculations.value, withoutAnswers));
  } catch {
    // Where storage is blocked, it lasts until the page is closed.
  }
});

export function remember(key: keyof Calculations['byKey'], change: Calculation): void {
  const { kind, byKey } = calculations.value;
  calculations.set({ kind, byKey: { ...byKey, [key]: { ...byKey[key], ...change } } });
}

export function isOutdated({ typed, answer }: Calculation): boolean {
  return JSON.stringify(typed) !== JSON.stringify(answer?.asked);
}
