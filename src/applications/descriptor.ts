// What design, diagnosis, control, imports and reports may ask of an application.

/** The design keys that only some applications read. */
export type OwnKey =
  | 'pipe'
  | 'use'
  | 'disinfectionTemperature'
  | 'tapDistance'
  | 'area'
  | 'spacing'
  | 'doorway'
  | 'frame'
  | 'gutterLength';

/** How cable on a pipe is reckoned. */
export interface PipeMethod {
  safetyFactor: number;
  /** A loss may exceed the cable's output by this factor. */
  tolerance: number;
  /** Cable for each power connection. */
  connectionM: number;
  /** What becomes of cable beyond whole lines. */
  spiral: 'allowed' | 'unusual' | 'forbidden';
  /** How bad too few parallel lines on a large pipe are. Null where one line always does. */
  tooFewLines: 'error' | 'warning' | null;
  /** Whether the cable is chosen by its rating, so that size and insulation may be left out. */
  byRating: boolean;
  hasUsTables: boolean;
}

export interface DesignTraits {
  /** The groups of rules that apply beside the common ones. */
  rules: readonly RuleGroup[];
  keys: readonly OwnKey[];
  /** The one technology that suits it, and how bad the other is. */
  technology: { only: 'constant-wattage' | 'self-limiting'; otherIs: 'error' | 'warning' } | null;
  /** How bad a cable is that its maker does not offer for this. */
  unofferedCable: 'error' | 'warning';
  /** Whether it needs so little heat that a cable for a higher voltage does well. */
  mayRunAtHalfVoltage: boolean;
  mayLieInSun: boolean;
  /** Whether a main and a reserve circuit share the work, in a zone. */
  needsZone: boolean;
  /** A setpoint under this lets the surface ice over. Null where being above 0 °C is enough. */
  leastSetpointC: number | null;
  pipe: PipeMethod;
}

export type RuleGroup =
  | 'pipe'
  | 'water-pipe'
  | 'hot-water'
  | 'drain'
  | 'cold-store-floor'
  | 'doorway'
  | 'frame'
  | 'de-icing'
  | 'gutter'
  | 'pavement'
  | 'setpoint';

/** What is kept free of snow and ice under the open sky. The figures are assumptions. */
export interface DeIcing {
  /** Heat is of use between these, unless the site file says otherwise. Colder snow stays dry. */
  window: { fromC: number; toC: number };
  afterRunMs: number;
  /** The sensor that tells whether ice forms, where there are both. */
  goesBy: 'ambient' | 'temperature';
  /** For how long it can stay too warm for ice once the air is at freezing. */
  lagsAirMs: number;
  /** How much warmer than the air, or than melting ice, the cable's surroundings can be. */
  warmerK: { byNight: number; inSun: number };
  /** What self-limiting cable gives when wet over what it gives dry, where no rating says. */
  wetFactor: number;
}

export interface Descriptor {
  label: string;
  icon: 'pipe' | 'floor' | 'snow' | 'door' | 'drain' | 'drop' | 'gutter' | 'ramp';
  /**
   * What spreadsheets call it, folded, and the words that only `hint` at it. Of several that
   * match, the least vague wins.
   */
  calledInSheets: { pattern: RegExp; hint?: RegExp; vagueness: number };

  /** What the cable lies on or in. A `water-pipe` is always full, and a `drain` mostly empty. */
  heats: 'water-pipe' | 'drain' | 'floor' | 'frame' | 'gutter' | 'pavement';
  /** What switches it where the site file does not say. */
  switchedBy: 'thermostat' | 'defrost' | 'weather' | 'nothing';
  deIcing: DeIcing | null;
  /** Whether it can freeze and burst within hours. */
  canBurst: boolean;
  /** Whether the ground under it can freeze and lift. */
  canHeave: boolean;
  /** Whether its temperature can rightly stand still for days, in spite of weather and heat. */
  mayStandStill: boolean;
  /** Whether taps draw from it, and Legionella can grow in it. */
  holdsHotWater: boolean;
  /** Whether heat is needed only in frost, so that it may be switched off for the summer. */
  restsInSummer: boolean;

  /** So far under the setpoint, any thermostat calls for heat. */
  clearlyUnderK: number;
  /** How far under the setpoint is too cold. Null where no temperature is. */
  tooColdUnderSetpointK: number | null;
  /** What is too hot, unless the design intends more or the cable bears less. */
  tooHotC: number;

  /** How much is lost if the circuit fails, from 0 to 1. It orders equal faults, and no others. */
  consequence: number;
  inspection: {
    everyMonths: number;
    /** Whether one is also due before each heating season. */
    beforeSeason: boolean;
    checklist: readonly string[];
  };
  design: DesignTraits;
}
