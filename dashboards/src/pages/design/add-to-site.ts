import { descriptors } from '../../../../src/applications/index.js';
import { api } from '../../api/client.js';
import type { Application, DesignOption, Edit, SiteSettings } from '../../api/types.js';
import { count } from '../../format/text.js';
import { freeId } from '../../site-edit/settings.js';
import { confirmEdits } from '../../site-edit/site-form.js';
import { takenIds } from '../installed/circuit-dialogs.js';

/** An id that the site has already gets a number, in the zones that name it too. */
function editsFor({ circuits, zones = {} }: DesignOption['entries'], taken: string[]): Edit[] {
  const ids = new Map<unknown, string>();
  for (const id of [...Object.keys(circuits), ...Object.keys(zones)]) {
    ids.set(id, freeId(id, [...taken, ...ids.values()]));
  }
  return [
    ...Object.entries(circuits).map(([id, entry]) => {
      const newId = ids.get(id) ?? id;
      const name = `${descriptors[entry.application as Application].label} (${newId})`;
      return { path: ['circuits', newId], value: { name, ...entry } };
    }),
    ...Object.entries(zones).map(([id, zone]) => ({
      path: ['zones', ids.get(id) ?? id],
      value: { ...zone, main: ids.get(zone.main), reserve: ids.get(zone.reserve) },
    })),
  ];
}

export async function addToSite({ entries, circuits }: DesignOption): Promise<void> {
  const settings = await api<SiteSettings>('GET', 'site/settings');
  const edits = editsFor(entries, takenIds(settings));
  confirmEdits(`Add ${count(circuits.length, 'circuit')} to the site`, {
    settings,
    edits,
    onSaved: () => (location.hash = `#/circuits/${String(edits[0]?.path[1])}`),
  });
}
