import type { CableType } from './cable-type.js';
import { constantWattageCables } from './constant-wattage.js';
import { finder, nameKey } from './names.js';
import { recogniseCable } from './recognise.js';
import { selfLimitingCables } from './self-limiting.js';
import { usCables } from './us-series.js';

export interface Catalogue {
  cables: readonly CableType[];
  /** By name or alias, whatever the case and spacing. It also knows other makers' cables. */
  findCable: (name: string) => CableType | undefined;
}

/** The built-in cables and `own`, which replace built-in ones of the same name. */
export function createCatalogue(own: readonly CableType[] = []): Catalogue {
  const replaced = new Set(own.map((cable) => nameKey(cable.name)));
  const builtIn = [...constantWattageCables, ...selfLimitingCables, ...usCables];
  const cables = [...builtIn.filter((cable) => !replaced.has(nameKey(cable.name))), ...own];
  const findListed = finder(cables);
  function findCable(name: string): CableType | undefined {
    const recognised = findListed(name) ? undefined : recogniseCable(name);
    // The site's own figures hold however the name is spelled.
    return findListed(recognised?.name ?? name) ?? recognised;
  }
  return { cables, findCable };
}

export const builtInCatalogue: Catalogue = createCatalogue();
