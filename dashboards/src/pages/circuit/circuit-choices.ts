import { liveStore } from '../../state/live.js';
import type { Choice } from '../../ui/fields.js';

const byName = new Intl.Collator('en', { numeric: true });

/** Every circuit, for a list to pick from. It does not follow the polls, which would redraw a form. */
export function circuitChoices(none: string): Choice[] {
  const circuits = [...(liveStore.value?.circuits.values() ?? [])];
  circuits.sort((a, b) => byName.compare(a.name, b.name));
  return [['', none], ...circuits.map(({ id, name }): Choice => [id, name])];
}
