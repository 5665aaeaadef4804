// Applies the table of inhibitions to one batch of the diagnosis.
import { kindDescriptions, outranks, type Priority } from '../readings/alarm-kinds.js';
import type { Assessment, Condition } from '../readings/conditions.js';
import type { Site } from '../site/model.js';
import { MINUTE_MS } from '../time/durations.js';
import { moreUrgent } from './common-cause.js';
import { inhibitions, matches, type Inhibition } from './inhibitions.js';
import { ruleFor } from './rules.js';
import type { SubjectState, Track } from './track.js';

/** An effect waits for a cause whose own delay ends within this time. Assumed. */
const LONGEST_WAIT_MS = 5 * MINUTE_MS;

const hidings = inhibitions.filter(({ how }) => how === 'explains' || how === 'includes');
const handOvers = inhibitions.filter(({ how }) => how === 'replaces' || how === 'outlasts');

/** `aside` is an alarm that a person has shelved or taken out of service. */
type Sight = 'seen' | 'aside' | 'unseen';

export class StandIns {
  private readonly assessed = new Map<string, Assessment[]>();

  constructor(
    private readonly site: Site,
    private readonly states: ReadonlyMap<string, SubjectState>,
    assessments: readonly Assessment[],
  ) {
    // A device may share its id with a circuit.
    for (const each of assessments) {
      this.assessed.set(each.subject, [...(this.assessed.get(each.subject) ?? []), each]);
    }
  }

  /** The assessment without the conditions that another alarm stands in for. They are unknown. */
  unhidden(assessment: Assessment): Assessment {
    const { subject, present } = assessment;
    const shown = present.filter((condition) => this.coverOf(subject, condition) === 'unseen');
    return shown.length === present.length ? assessment : { ...assessment, present: shown };
  }

  /** How well people can see what stands in for this condition. */
  private coverOf(subject: string, effect: Condition): Sight {
    if (effect.harm) return 'unseen';
    const isRaised = this.trackOf(subject, effect)?.alarm?.active;
    let cover: Sight = 'unseen';
    for (const row of hidings) {
      // An effect that was told first goes on in its own right.
      if (isRaised && row.how === 'explains') continue;
      const source = matches(row.effect, effect) ? this.sourceOf(subject, row) : undefined;
      if (source === undefined) continue;
      for (const cause of this.conditionsOn(source)) {
        const sight = matches(row.cause, cause) ? this.sightOf(source, cause) : 'unseen';
        if (sight === 'seen') return sight;
        if (sight === 'aside' && row.how === 'includes') cover = sight;
      }
    }
    return cover;
  }

  private sourceOf(subject: string, { on }: Inhibition): string | undefined {
    if (!on) return subject;
    const { circuits, zones } = this.site;
    const zoneId = on === 'main' ? circuits.get(subject)?.zone?.id : subject;
    const source = zones.get(zoneId ?? '')?.[on];
    return on === 'main' && source === subject ? undefined : source;
  }

  /** What is present in this poll, and the alarms that it says nothing about. */
  private conditionsOn(subject: string): Condition[] {
    const assessments = this.assessed.get(subject) ?? [];
    const present = assessments.flatMap((assessment) => assessment.present);
    const judged = assessments.flatMap(({ absent }) => absent).concat(present.map(kindOf));
    const standing = (this.states.get(subject)?.tracks ?? [])
      .filter(({ kind }) => !judged.includes(kind))
      .flatMap(({ claims }) => claims.filter(({ source, held }) => held && source === 'diagnosis'));
    return present.concat(standing.map(({ condition }) => condition));
  }

  private sightOf(subject: string, cause: Condition): Sight {
    const track = this.trackOf(subject, cause);
    const isRaised = track?.alarm?.active === true;
    const cover = isRaised ? 'unseen' : this.coverOf(subject, cause);
    if (cover !== 'unseen') return cover;

    const { suppress, onDelayMs } = ruleFor(this.site, subject, cause.kind);
    const claim = track?.claims.find(({ source }) => source === 'diagnosis');
    const waitMs = isRaised ? 0 : onDelayMs - (claim?.delay?.seenForMs ?? 0);
    if (suppress || waitMs > LONGEST_WAIT_MS) return 'unseen';
    return track?.shelf || this.states.get(subject)?.outOfService ? 'aside' : 'seen';
  }

  private trackOf(subject: string, { kind }: Condition): Track | undefined {
    return this.states.get(subject)?.tracks.find((track) => track.kind === kind);
  }
}

function kindOf({ kind }: Condition): Condition['kind'] {
  return kind;
}

function takesOver(heir: Condition, earlier: Track, { absent }: Assessment): boolean {
  return handOvers.some(
    ({ cause, how, effect }) =>
      matches(cause, heir) &&
      matches(effect, earlier) &&
      (how === 'replaces' || absent.includes(earlier.kind)),
  );
}

/** The present condition that takes over from this track. One that nobody would see cannot. */
export function successorOf(
  track: Track,
  assessment: Assessment,
  site: Site,
): Condition | undefined {
  const { subject, present } = assessment;
  if (present.some(({ kind }) => kind === track.kind)) return undefined;
  return present.find(
    (heir) => takesOver(heir, track, assessment) && !ruleFor(site, subject, heir.kind).suppress,
  );
}

/** A fault that gets worse must not reach fewer people than it did before. */
export function inheritedPriority(
  heir: Condition,
  assessment: Assessment,
  tracks: readonly Track[],
): Priority | undefined {
  const usual = kindDescriptions[heir.kind].priority;
  let inherited: Priority | undefined;
  for (const track of tracks) {
    if (!track.alarm?.active || !takesOver(heir, track, assessment)) continue;
    const isWorse = outranks(usual, kindDescriptions[track.kind].priority);
    if (isWorse) inherited = moreUrgent(track.alarm.priority, inherited);
  }
  return inherited;
}
