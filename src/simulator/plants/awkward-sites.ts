import { DAY_MS } from '../../time/durations.js';
import type { PlantDescription } from '../description.js';
import { Random, seedFor } from '../random.js';
import { awkwardDesigns, LOWEST_AIR_C, type AwkwardHabit } from './awkward-designs.js';
import { withDeviations } from './parts.js';

const EARLIEST_START_MS = Date.UTC(2026, 10, 1);
const START_SPREAD_DAYS = 80;
const SLOW_POLLS_S = [300, 600, 900];

/** One circuit in a building of its own, so that no neighbour tells what the weather is. */
export interface AwkwardSite {
  /** Also the id of its circuit. */
  id: string;
  habit: AwkwardHabit;
  plant: PlantDescription;
  startMs: number;
  /** Set where the site is logged slowly. */
  pollS?: number;
}

/** Healthy but awkward installations: each habit in turn, each in a winter of its own. */
export function awkwardSites(count: number, fleetSeed: number): AwkwardSite[] {
  const habits = Object.keys(awkwardDesigns) as AwkwardHabit[];
  return Array.from({ length: count }, (_, index) => {
    const habit = habits[index % habits.length] ?? 'plain';
    const id = `${habit}-${index + 1}`;
    const seed = seedFor(fleetSeed, id);
    const random = new Random(seed);
    const circuits = withDeviations([awkwardDesigns[habit](id, random)], seed);
    const plant: PlantDescription = {
      site: { id: 'awkward', name: 'Awkward site (simulated)', timezone: 'UTC' },
      seed,
      weather: {
        yearMeanC: random.between(6, 10),
        seasonSwingK: 10,
        daySwingK: random.between(2, 5),
        spellSwingK: 11,
        lowestC: LOWEST_AIR_C,
      },
      voltageWander: random.between(0.03, 0.08),
      dropouts: { readShare: 0.003, outageShare: 0.002, outageS: 600 },
      circuits,
    };
    const startMs = EARLIEST_START_MS + Math.floor(random.between(0, START_SPREAD_DAYS)) * DAY_MS;
    const isSlow = habit === 'slow-log' || (habit === 'several' && random.chance(0.5));
    return { id, habit, plant, startMs, pollS: isSlow ? random.pick(SLOW_POLLS_S) : undefined };
  });
}
