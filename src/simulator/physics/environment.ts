import { DAY_MS, HOUR_MS, MINUTE_MS } from '../../time/durations.js';
import type { Climate, PlantDescription, Surroundings } from '../description.js';
import { Random, seedFor, wanderAt } from '../random.js';
import { Sky } from './sky.js';

const YEAR_MS = 365.2425 * DAY_MS;
const COLDEST_DAY_MS = Date.UTC(2026, 0, 25);
const COLDEST_HOUR_MS = 4 * HOUR_MS;
const SOIL_C = 8;
/** The share of a garage's heat exchange that is with the outside air, not the soil. */
const GARAGE_EXPOSURE = 0.7;
const WIND_LOSS_SWING = 0.06;

export class Air {
  /** Wind raises and lowers the heat loss to this air. */
  lossFactor = 1;

  constructor(public temperatureC: number) {}
}

/** One phase of the supply, as a ratio to its nominal voltage. */
export class Phase {
  ratio = 1;
  logRatio = 0;
}

function seasonC(climate: Climate, timeMs: number): number {
  const { winterFromMs } = climate;
  const fromMidwinterMs =
    winterFromMs === undefined ? timeMs - COLDEST_DAY_MS : Math.min(0, timeMs - winterFromMs);
  const winter = Math.cos((2 * Math.PI * fromMidwinterMs) / YEAR_MS);
  return climate.yearMeanC - climate.seasonSwingK * winter;
}

/** Weather and supply. Both depend on the seed and the time alone, not on the steps taken. */
export class Environment {
  readonly air: Record<Surroundings, Air> = {
    outdoor: new Air(0),
    garage: new Air(0),
    indoor: new Air(20),
    'cold-room': new Air(-25),
    doorway: new Air(-8),
  };
  readonly phases: readonly [Phase, Phase, Phase] = [new Phase(), new Phase(), new Phase()];
  /** Made for the first body that lies under it, as it is slow to work out. */
  private openSky: Sky | undefined;
  /** While set, these take the place of the described weather and supply. */
  heldOutdoorC: number | undefined;
  heldVoltageRatio: number | undefined;
  private readonly weatherSeed: number;
  private readonly indoorSeed: number;
  private readonly windSeed: number;
  private readonly supplySeed: number;

  constructor(private readonly description: PlantDescription) {
    this.weatherSeed = seedFor(description.seed, 'weather');
    this.indoorSeed = seedFor(description.seed, 'indoor');
    this.windSeed = seedFor(description.seed, 'wind');
    this.supplySeed = seedFor(description.seed, 'supply');
  }

  get sky(): Sky {
    const { seed, weather } = this.description;
    return (this.openSky ??= new Sky(seed, !('fixedC' in weather)));
  }

  /** For what differs from one place to the next. */
  luckOf(place: string): Random {
    return new Random(seedFor(this.description.seed, `place of ${place}`));
  }

  moveTo(timeMs: number): void {
    const { weather } = this.description;
    if ('fixedC' in weather) this.setOutside(weather.fixedC, weather.fixedC);
    else this.followClimate(weather, timeMs);
    if (this.heldOutdoorC !== undefined) this.setOutside(this.heldOutdoorC, this.heldOutdoorC);
    this.openSky?.moveTo(timeMs, this.air.outdoor.temperatureC);
    this.followSupply(timeMs);
  }

  private setOutside(outdoorC: number, dayMeanC: number): void {
    const feltC = 0.3 * outdoorC + 0.7 * dayMeanC;
    this.air.outdoor.temperatureC = outdoorC;
    this.air.garage.temperatureC = GARAGE_EXPOSURE * feltC + (1 - GARAGE_EXPOSURE) * SOIL_C;
  }

  private followClimate(climate: Climate, timeMs: number): void {
    const spell =
      0.75 * wanderAt(this.weatherSeed, timeMs / (4 * DAY_MS)) +
      0.25 * wanderAt(this.weatherSeed + 1, timeMs / (17 * HOUR_MS));
    const dayMeanC = seasonC(climate, timeMs) + climate.spellSwingK * spell;
    const night = Math.cos((2 * Math.PI * (timeMs - COLDEST_HOUR_MS)) / DAY_MS);
    this.setOutside(
      Math.max(climate.lowestC, dayMeanC - climate.daySwingK * night),
      Math.max(climate.lowestC, dayMeanC),
    );
    const wind = wanderAt(this.windSeed, timeMs / (9 * HOUR_MS));
    const use = wanderAt(this.indoorSeed, timeMs / (2 * HOUR_MS));
    this.air.outdoor.lossFactor = 1 + WIND_LOSS_SWING * wind;
    this.air.indoor.temperatureC = 20 - night + 0.5 * use;
    this.air['cold-room'].temperatureC = -25 + use;
    this.air.doorway.temperatureC = -8 - 2 * night + 2 * use;
  }

  private followSupply(timeMs: number): void {
    const { voltageWander = 0 } = this.description;
    const grid =
      0.6 * wanderAt(this.supplySeed, timeMs / (3 * DAY_MS)) +
      0.45 * wanderAt(this.supplySeed + 1, timeMs / (3 * HOUR_MS));
    let seed = this.supplySeed + 2;
    for (const phase of this.phases) {
      const stray = grid + 0.2 * wanderAt(seed++, timeMs / (4 * MINUTE_MS));
      phase.ratio = this.heldVoltageRatio ?? 1 + voltageWander * Math.max(-1, Math.min(1, stray));
      phase.logRatio = Math.log(phase.ratio);
    }
  }
}
