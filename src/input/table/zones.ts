// Time zones, as headers and cells name them.
import { FixedOffsetZone, IANAZone, type Zone } from 'luxon';
import { DAY_MS, HOUR_MS, MINUTE_MS } from '../../time/durations.js';

/** Hours from UTC. Where an abbreviation has several meanings, the site's own zone must be one. */
const ABBREVIATIONS: Record<string, readonly number[]> = {
  Z: [0],
  WET: [0],
  WEST: [1],
  BST: [1],
  CET: [1],
  MEZ: [1],
  CEST: [2],
  MESZ: [2],
  EET: [2],
  EEST: [3],
  MSK: [3],
  IST: [1, 2, 5.5],
  JST: [9],
  KST: [9],
  AWST: [8],
  ACST: [9.5],
  ACDT: [10.5],
  AEST: [10],
  AEDT: [11],
  NZST: [12],
  NZDT: [13],
  NST: [-3.5],
  NDT: [-2.5],
  AST: [-4, 3],
  ADT: [-3],
  EST: [-5],
  EDT: [-4],
  CST: [-6, 8],
  CDT: [-5],
  MST: [-7],
  MDT: [-6],
  PST: [-8],
  PDT: [-7],
  AKST: [-9],
  AKDT: [-8],
  HST: [-10],
};
const OFFSET = String.raw`[+−–-]\s?\d{1,2}(?::?\d\d|[.,]\d+)?`;
const REGIONS = 'Africa|America|Antarctica|Asia|Atlantic|Australia|Europe|Indian|Pacific|Etc|US';

/** Finds the zones in a header. "West" and "est." are none, so abbreviations are in capitals. */
export const ZONE_IN_TEXT = new RegExp(
  [
    String.raw`(?<![A-Za-z])(?:${REGIONS})(?:/[\w+-]+)+`,
    String.raw`(?:(?<![A-Za-z])(?:utc|gmt)|(?<![A-Z])(?:UTC|GMT|Utc|Gmt))(?![a-z])(?:\s?${OFFSET})?`,
    String.raw`(?<![A-Za-z])(?:${Object.keys(ABBREVIATIONS).join('|')})(?![A-Za-z])`,
    String.raw`(?<=^|[\s([,]|mm|ss)(?:[+−-]\d\d:?\d\d|\+\d\d?)(?![\d:])|(?<=[([])(?:-\d\d?|[Zz]ulu|ces?t|mes?z)(?=[)\]])`,
  ].join('|'),
  'g',
);

/** Converts between a time zone's wall clock and UTC, quickly enough for a long log. */
export class ZoneOffsets {
  private readonly zone: Zone;
  private readonly byDay = new Map<number, number>();

  constructor(zone: string | Zone) {
    this.zone = typeof zone === 'string' ? IANAZone.create(zone) : zone;
  }

  get name(): string {
    return this.zone.name;
  }

  offsetMs(timeMs: number): number {
    const day = Math.floor(timeMs / DAY_MS);
    const atStart = this.atStartOf(day);
    return atStart === this.atStartOf(day + 1) ? atStart : this.zone.offset(timeMs) * MINUTE_MS;
  }

  /** When the clock shows `wallMs`: twice in the hour that autumn repeats, never in spring's. */
  moments(wallMs: number): number[] {
    const day = Math.floor(wallMs / DAY_MS);
    const before = wallMs - this.atStartOf(day - 1);
    const after = wallMs - this.atStartOf(day + 2);
    if (before === after) return [before];
    return [before, after].filter((timeMs) => timeMs + this.offsetMs(timeMs) === wallMs);
  }

  /** The first of those moments. A time that spring skips is taken as winter time. */
  toUtcMs(wallMs: number): number {
    return this.moments(wallMs)[0] ?? wallMs - this.atStartOf(Math.floor(wallMs / DAY_MS) - 1);
  }

  private atStartOf(day: number): number {
    let offsetMs = this.byDay.get(day);
    if (offsetMs === undefined) {
      this.byDay.set(day, (offsetMs = this.zone.offset(day * DAY_MS) * MINUTE_MS));
    }
    return offsetMs;
  }
}

function fixed(hours: number | undefined): ZoneOffsets | undefined {
  if (hours === undefined || Math.abs(hours) > 14) return undefined;
  return new ZoneOffsets(FixedOffsetZone.instance(Math.round(hours * 60)));
}

/** The zone that "CET", "GMT+01:00", "-0500" or "Europe/Oslo" names. */
export function zoneNamed(written: string, home: ZoneOffsets): ZoneOffsets | undefined {
  const text = written.replace(/[−–]/g, '-').replace(/\s/g, '').toUpperCase();
  const meanings = Object.hasOwn(ABBREVIATIONS, text) ? ABBREVIATIONS[text] : undefined;
  if (meanings) {
    const own = [0, 6].map((month) => home.offsetMs(Date.UTC(2026, month)) / HOUR_MS);
    return fixed(meanings.length === 1 ? meanings[0] : meanings.find((each) => own.includes(each)));
  }
  if (['UTC', 'GMT', 'ZULU'].includes(text)) return fixed(0);
  const [, sign, hours, minutes = '0'] =
    /^(?:UTC|GMT)?([+-]?)(\d\d?(?:[.,]\d+)?)(?:(?::|(?<=[+-]\d\d))([0-5]\d))?$/.exec(text) ?? [];
  if (hours !== undefined) {
    return fixed(
      (sign === '-' ? -1 : 1) * (Number(hours.replace(',', '.')) + Number(minutes) / 60),
    );
  }
  const isRegion = text.includes('/') && IANAZone.isValidZone(text);
  return isRegion ? new ZoneOffsets(written.trim()) : undefined;
}
