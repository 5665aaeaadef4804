// Cables that are known by their names alone. A number in a name may be W/m, W/ft, a temperature
// or a voltage class, so the family is matched first, and its table says what the rest means.
import type { CableType } from './cable-type.js';

export interface Family {
  /** Matches what `plainName` leaves. `grade` is a key of `grades`; `mains` is a voltage class. */
  pattern: RegExp;
  /** The name as its maker prints it. `#` stands for the grade. */
  name: string;
  technology: CableType['technology'];
  /** W/m; for self-limiting cable also the temperature of that rating, and W/m in ice water. */
  grades: Record<string, [outputWPerM: number, atC?: number, wetWPerM?: number]>;
  /** The supplies that it is made for, the usual one first, where that is not 230 V alone. */
  voltagesV?: readonly number[];
  /** Set where the ratings were read in the maker's data sheet. */
  verified?: true;
}

const constant = { technology: 'constant-wattage' } as const;
const limiting = { technology: 'self-limiting' } as const;

function perMetre(outputs: number[], atC?: number): Family['grades'] {
  return Object.fromEntries(outputs.map((output) => [output, [output, atC]]));
}

function atTenC(outputs: Record<number, number>): Family['grades'] {
  return Object.fromEntries(Object.entries(outputs).map(([grade, w]) => [grade, [w, 10]]));
}

const PER_FOOT = { 3: 10, 5: 16, 8: 26, 10: 33 };
const AMERICAN_V = [240, 120];

// prettier-ignore
export const families: readonly Family[] = [
  { ...constant, name: 'DEVIflex #T', pattern: /^(?:deviflex ?(?:dtip ?)?|(?:devi)?dtip ?)(?<grade>\d+) ?t?$/, grades: perMetre([6, 10, 18, 20]) },
  { ...constant, name: 'DEVIsnow #T', pattern: /^devisnow ?(?<grade>\d+) ?t?$/, grades: perMetre([20, 30]), voltagesV: [230, 400] },
  { ...constant, name: 'DEVIaqua #T', pattern: /^deviaqua ?(?<grade>\d+) ?t?$/, grades: perMetre([9]), voltagesV: [230, 400], verified: true },
  { ...limiting, name: 'DEVIpipeguard #', pattern: /^devipipeguard ?(?<grade>\d+)(?: ?[bt])?$/, grades: perMetre([10, 25, 33], 10) },
  { ...limiting, name: 'DEVIiceguard #', pattern: /^deviiceguard ?(?<grade>\d+)(?: ?[bt])?$/, grades: { 18: [18, 10, 36] } },
  { ...limiting, name: 'DEVIhotwatt #', pattern: /^devihotwatt ?(?<grade>\d+)(?: ?[bt])?$/, grades: { 45: [7, 45], 55: [9, 55], 70: [12, 70] } },

  { ...limiting, name: 'Raychem FS-#-2X', pattern: /^fs ?(?<grade>[abc](?: ?10)?)(?: ?2 ?x)?$/, grades: { A: [10, 5], B: [26, 5], C: [31, 5], C10: [10, 5] } },
  { ...limiting, name: 'Raychem #XL2-ZH', pattern: /^(?<grade>\d+) ?xl ?2?(?: ?zh)?$/, grades: perMetre([10, 15, 26, 31], 5) },
  { ...limiting, name: 'Raychem #XL', pattern: /^(?<grade>\d+) ?xl(?: ?(?<mains>[12]))?(?: ?c[rt])?$/, grades: { 3: [10, 5], 5: [16, 5], 8: [26, 5], 12: [39, 5] }, voltagesV: AMERICAN_V },
  { ...limiting, name: 'Raychem #BTV', pattern: /^(?<grade>\d+) ?btv(?: ?(?<mains>[12]))?(?: ?c[rt])?$/, grades: atTenC({ 3: 9, 5: 16, 8: 25, 10: 29 }), voltagesV: [230, 120] },
  { ...limiting, name: 'Raychem HWAT-#', pattern: /^hwat ?(?<grade>[lmr])$/, grades: { L: [7, 45], M: [9, 55], R: [12, 70] }, verified: true },
  { ...limiting, name: 'Raychem GM-#', pattern: /^gm ?(?<grade>2 ?xt?)$/, grades: { '2X': [18, 0, 36], '2XT': [18, 0, 36] } },
  { ...limiting, name: 'Raychem EM2-#', pattern: /^em ?2 ?(?<grade>xr)$/, grades: { XR: [90, 0] } },

  // The European sheet. The American one gives 1 W/m more for each grade.
  { ...limiting, name: 'Thermon BSX #', pattern: /^bsx ?(?<grade>10|\d)(?: ?(?<mains>[12]))?(?: ?f?oj)?$/, grades: atTenC({ 3: 9, 5: 15, 8: 25, 10: 32 }), voltagesV: [230, 120], verified: true },
  { ...limiting, name: 'Thermon FLX #', pattern: /^(?:flx ?|(?=\d+ ?flx))(?<grade>10|\d)(?: ?flx)?(?: ?(?<mains>[12]))?(?: ?f?oj)?$/, grades: atTenC(PER_FOOT), voltagesV: AMERICAN_V },

  { ...limiting, name: 'eltherm ELSR-N-#', pattern: /^elsr ?n ?(?<grade>\d\d)(?: ?2)?(?: ?[ab]ot?)?$/, grades: perMetre([10, 20, 30, 40], 10) },
  { ...limiting, name: 'eltherm ELSR-W-#', pattern: /^elsr ?w ?(?<grade>\d\d)(?: ?2)?(?: ?[ab]ot?)?$/, grades: { 55: [9, 55], 65: [13, 65] } },

  { ...limiting, name: 'Chromalox SRL #', pattern: /^srl ?(?<grade>10|\d)(?: ?(?<mains>[12]))?(?: ?c[rt]?)?$/, grades: atTenC(PER_FOOT), voltagesV: AMERICAN_V },
  { ...limiting, name: 'Chromalox CPR #', pattern: /^cpr ?(?<grade>1[05]|\d)(?: ?(?<mains>[12]))?(?: ?c[rt]?)?$/, grades: atTenC({ ...PER_FOOT, 15: 49 }), voltagesV: AMERICAN_V },

  { ...limiting, name: 'Ensto Optiheat #', pattern: /^optiheat ?(?<grade>\d\d)$/, grades: perMetre([10, 25], 10) },
  { ...limiting, name: 'Ensto Optiheat #/40', pattern: /^optiheat ?(?<grade>20) ?40$/, grades: { 20: [20, 10, 40] } },
];

/** Ensto's Tash is sold by its resistance, and its output follows from length and voltage. */
export const BY_RESISTANCE = /^tash ?(?<ohms>\d+(?:\.\d+)?)(?: ?(?:ohms?|ω)(?: ?m)?)?$/;

/** Words that people put around a type, and that do not tell one cable from another. */
export const FILLERS =
  /\b(?:danfoss|nvent|pentair|chemelex|tyco|raychem|thermon|eltherm|chromalox|ensto|xl ?trace|wintergard|icestop|heating|heat trace|cable|heizband|heizkabel|heizleitung)\b/g;
