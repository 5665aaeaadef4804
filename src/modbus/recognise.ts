// Suggests the profile of a unit: by what it says that it is, or by which map makes sense of it.
import { fitOf, speaksAgainst } from '../devices/fit.js';
import type { Bus, Device } from '../devices/model.js';
import type { ProfileLibrary } from '../devices/profile-library.js';
import type { Identity, Profile } from '../devices/profile.js';
import type { Typed } from '../input/fields.js';
import type { Reads } from './channel.js';
import { timingOf } from './device-reader.js';
import type { Reply } from './exchange.js';
import { probeBus, type ProbedPoint } from './probe.js';

export interface Suggestion {
  profile: string;
  name: string;
  /** `identified`: the unit names this model. `likely`: it shows mains voltage through this map. */
  certainty: 'identified' | 'likely' | 'possible';
  /** Those that the values have settled. */
  parameters: Record<string, Typed>;
  /** The parameters that a person must choose. */
  open: string[];
  /** The next suggestion explains the values just as well. */
  tied: boolean;
}

type Parameters = Suggestion['parameters'];
type Scored = Omit<Suggestion, 'tied'> & { score: number };

interface Target {
  bus: Bus;
  unit: number;
  channel: Reads;
  library: ProfileLibrary;
}

const MOST_SUGGESTIONS = 5;
const MOST_VARIANTS = 32;
const ranks = { identified: 0, likely: 1, possible: 2 };

/** Many maps ask for the same words, and all must be judged on the same answer. */
function remembering(channel: Reads): Reads {
  const replies = new Map<string, Reply>();
  return {
    async read(request, timing) {
      const key = `${request.table} ${request.address} ${request.count}`;
      const reply =
        replies.get(key) ?? (await channel.read(request, { ...timing, mayBeSilent: true }));
      if (reply.ok || reply.fault !== 'garbled') replies.set(key, reply);
      return reply;
    },
  };
}

/** Every combination of the parameters' choices. A free number is tried at one value. */
function variantsOf({ parameters }: Profile): Parameters[] {
  let variants: Parameters[] = [{}];
  for (const [name, { choices, default: usual, min }] of parameters) {
    const values = choices ?? [usual ?? min ?? 1];
    variants = variants.flatMap((variant) =>
      values.map((value) => ({ ...variant, [name]: value })),
    );
  }
  return variants.slice(0, MOST_VARIANTS);
}

async function namesItself({ bus, unit, channel }: Target, identity: Identity): Promise<boolean> {
  const { table, address, is, text } = identity;
  const reply = await channel.read(
    { unit, table, address, count: text?.length ?? 1 },
    timingOf(bus),
  );
  if (!reply.ok) return false;
  return (
    is?.includes(reply.data.readUInt16BE(0)) ??
    Buffer.from(reply.data).swap16().toString('utf16le') === text
  );
}

/** One point rules out most maps, so the others are read only if it makes sense. */
async function readMap({ bus, channel }: Target, device: Device): Promise<ProbedPoint[]> {
  const read = async (points: Device['points']): Promise<ProbedPoint[]> =>
    (await probeBus(bus, [{ ...device, points }], channel)).flatMap((probed) => probed.points);
  const all = [...device.points];
  const key = all
    .filter(([, { unit }]) => unit === 'V')
    .concat(all)
    .slice(0, 1);
  const first = await read(new Map(key));
  return first.some(speaksAgainst) ? first : read(device.points);
}

/** A parameter is settled if all the best variants agree on it, or if its default is among them. */
function settle(profile: Profile, best: Parameters[]): Pick<Suggestion, 'parameters' | 'open'> {
  const parameters: Parameters = {};
  const open: string[] = [];
  for (const [name, { choices, default: usual }] of profile.parameters) {
    const values = new Set(best.map((variant) => variant[name]));
    const [only] = choices && values.size === 1 ? values : [];
    if (usual !== undefined && (values.has(usual) || best.length === 0)) continue;
    if (only === undefined) open.push(name);
    else parameters[name] = only;
  }
  return { parameters, open };
}

async function tryProfile(
  target: Target,
  id: string,
  profile: Profile,
  isNamed: boolean,
): Promise<Scored[]> {
  const { bus, unit, library } = target;
  const fits = [];
  for (const parameters of variantsOf(profile)) {
    const layout = library.layout(id, parameters);
    if (!layout.ok) continue;
    const { points, limits } = layout.value;
    const fit = fitOf(await readMap(target, { id, bus: bus.id, unit, points, limits }));
    if (fit) fits.push({ ...fit, parameters });
  }
  const [top] = fits.sort((a, b) => b.score - a.score);
  const certainty = isNamed ? 'identified' : top?.certainty;
  if (!certainty) return [];
  const best = fits.filter(({ score }) => score === top?.score).map(({ parameters }) => parameters);
  return [
    {
      profile: id,
      name: profile.name,
      certainty,
      score: top?.score ?? 0,
      ...settle(profile, best),
    },
  ];
}

/** Best first. Where something is identified or likely, mere possibilities are left out. */
export async function recognise(given: Target): Promise<Suggestion[]> {
  const target = { ...given, channel: remembering(given.channel) };
  const profiles = [...target.library.readable()];
  const named = [];
  for (const entry of profiles) {
    const [, { identity }] = entry;
    if (identity && (await namesItself(target, identity))) named.push(entry);
  }
  const found: Scored[] = [];
  for (const [id, profile] of named.length > 0 ? named : profiles) {
    found.push(...(await tryProfile(target, id, profile, named.length > 0)));
  }
  found.sort((a, b) => ranks[a.certainty] - ranks[b.certainty] || b.score - a.score);
  return found
    .filter(({ certainty }) => certainty === found[0]?.certainty)
    .map(({ score, ...suggestion }, index, all) => ({
      ...suggestion,
      tied: all[index + 1]?.score === score,
    }))
    .slice(0, MOST_SUGGESTIONS);
}
