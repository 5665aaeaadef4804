// Draws charts as SVG, in black and grey only. Marks differ by their shape, so a photocopy works.
import { dateOfDay, dayNumber } from '../maintenance/calendar.js';
import { escapeMarkup } from './document.js';

export const CHART_WIDTH = 515;
const MARGIN = { left: 42, right: 24, top: 20, bottom: 16 };
const FONT_SIZE = 7.5;
/** A generous mean for the font, in ems. */
const CHARACTER_WIDTH = 0.52;
const MOST_DATE_TICKS = 8;

export const strokes = {
  grid: 'stroke="#ccc" stroke-width="0.4"',
  axis: 'stroke="#000" stroke-width="0.6"',
  solid: 'stroke="#000" stroke-width="1.1"',
  grey: 'stroke="#777" stroke-width="1.1"',
  wide: 'stroke="#bbb" stroke-width="5"',
  dashed: 'stroke="#000" stroke-width="1.1" stroke-dasharray="6 3"',
  dotted: 'stroke="#000" stroke-width="0.9" stroke-dasharray="1.5 2"',
} as const;

export type Marker = 'dot' | 'ring' | 'up' | 'down';
export type Point = readonly [x: number, y: number];

export interface Axis {
  min: number;
  max: number;
  ticks: { at: number; label: string }[];
}

const round = (value: number): number => Math.round(value * 10) / 10;

function label([x, y]: Point, text: string, anchor: 'start' | 'middle' | 'end'): string {
  return `<text x="${round(x)}" y="${round(y)}" text-anchor="${anchor}">${escapeMarkup(text)}</text>`;
}

function through(...points: Point[]): Point[] {
  return points;
}

function path(points: readonly Point[]): string {
  return points.map(([x, y], index) => `${index ? 'L' : 'M'}${round(x)} ${round(y)}`).join('');
}

function strokeOf(lines: readonly (readonly Point[])[], stroke: string): string {
  return `<path d="${lines.map(path).join('')}" fill="none" ${stroke}/>`;
}

function markerAt([x, y]: Point, marker: Marker, filled = marker !== 'ring'): string {
  const paint = `fill="${filled ? '#000' : '#fff'}" stroke="#000" stroke-width="0.8"`;
  if (marker === 'dot' || marker === 'ring') {
    return `<circle cx="${round(x)}" cy="${round(y)}" r="2.6" ${paint}/>`;
  }
  const tip = marker === 'up' ? -4 : 4;
  const corners: Point[] = [
    [x - 3.4, y - tip / 2],
    [x + 3.4, y - tip / 2],
    [x, y + tip],
  ];
  return `<path d="${path(corners)}Z" ${paint}/>`;
}

/** Round values from at or below `min` to at or above `max`. */
export function linearAxis(min: number, max: number): Axis {
  const rough = (max - min || 1) / 5;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= rough) ?? 10);
  const first = Math.floor(min / step);
  const last = Math.max(Math.ceil(max / step), first + 1);
  const ticks = Array.from({ length: last - first + 1 }, (_, index) => {
    const at = Number(((first + index) * step).toPrecision(6));
    return { at, label: String(at) };
  });
  return { min: first * step, max: last * step, ticks };
}

/** Whole decades. Its positions are logarithms to base 10. */
export function logAxis(min: number, max: number): Axis {
  const [first, last] = [Math.floor(Math.log10(min) - 0.05), Math.ceil(Math.log10(max) + 0.05)];
  const every = Math.ceil((last - first) / 7);
  const decades = Array.from({ length: last - first + 1 }, (_, index) => first + index);
  const ticks = decades
    .filter((at) => at % every === 0)
    .map((at) => ({ at, label: String(Number(`1e${at}`)) }));
  return { min: first, max: last, ticks };
}

/** Its positions are day numbers. It marks years, months or days, whichever suit its span. */
export function dateAxis(min: number, max: number): Axis {
  const span = max - min;
  let ticks: Axis['ticks'] = [];
  if (span < 100) {
    for (let at = Math.ceil(min); at <= max; at++) ticks.push({ at, label: dateOfDay(at) });
  } else {
    const months = span > 1000 ? 1 : 12;
    const [firstYear, lastYear] = [min, max].map((day) => Number(dateOfDay(day).slice(0, 4)));
    for (let year = firstYear ?? 0; year <= (lastYear ?? 0); year++) {
      for (let month = 1; month <= months; month++) {
        const name = `${year}-${String(month).padStart(2, '0')}`;
        ticks.push({ at: dayNumber(`${name}-01`), label: months === 1 ? String(year) : name });
      }
    }
    ticks = ticks.filter(({ at }) => at >= min && at <= max);
  }
  const every = Math.ceil(ticks.length / MOST_DATE_TICKS);
  return { min, max, ticks: ticks.filter((_, index) => index % every === 0) };
}

/** Takes points in the axes' own terms. */
export class Chart {
  private readonly parts: string[] = [];
  private readonly keys: { text: string; draw: (at: Point) => string }[] = [];

  constructor(
    private readonly x: Axis,
    private readonly y: Axis,
    private readonly unit: string,
    private readonly height = 140,
  ) {}

  lines(lines: readonly (readonly Point[])[], stroke: string, key?: string): void {
    if (lines.length === 0) return;
    const placed = lines.map((line) => line.map((point) => this.place(point)));
    this.parts.push(strokeOf(placed, stroke));
    this.addKey(key, ([x, y]) => strokeOf([through([x - 7, y], [x + 7, y])], stroke));
  }

  horizontal(y: number, stroke: string, key: string): void {
    this.lines([through([this.x.min, y], [this.x.max, y])], stroke, key);
  }

  vertical(x: number, stroke: string, key: string): void {
    this.lines([through([x, this.y.min], [x, this.y.max])], stroke, key);
  }

  marker(point: Point, marker: Marker, key: string, filled?: boolean): void {
    this.parts.push(markerAt(this.place(point), marker, filled));
    this.addKey(key, (at) => markerAt(at, marker, filled));
  }

  /** A bar from `low` to `high`, `width` wide along the x axis. */
  bar(x: number, width: number, [low, high]: Point, fill: string, key: string): void {
    const [left, top] = this.place([x - width / 2, high]);
    const [right, bottom] = this.place([x + width / 2, low]);
    const box = ([atX, atY]: Point, across: number, down: number): string =>
      `<rect x="${round(atX)}" y="${round(atY)}" width="${round(across)}" height="${round(down)}" fill="${fill}"/>`;
    this.parts.push(box([left, top], Math.max(right - left, 0.2), Math.max(bottom - top, 0.4)));
    this.addKey(key, ([atX, atY]) => box([atX - 5, atY - 3], 10, 6));
  }

  toSvg(): string {
    const { x, y, height } = this;
    const [left, bottom] = this.place([x.min, y.min]);
    const [right, top] = this.place([x.max, y.max]);
    const rows = y.ticks.map((tick) => ({ ...tick, at: this.place([x.min, tick.at])[1] }));
    const columns = x.ticks.map((tick) => ({ ...tick, at: this.place([tick.at, y.min])[0] }));
    const grid = rows.map(({ at }) => through([left, at], [right, at]));
    const axes = [
      through([left, top], [left, bottom], [right, bottom]),
      ...columns.map(({ at }) => through([at, bottom], [at, bottom + 3])),
    ];
    return [
      `<svg xmlns="http://www.w3.org/2000/svg" width="${CHART_WIDTH}" height="${height}" viewBox="0 0 ${CHART_WIDTH} ${height}" font-size="${FONT_SIZE}">`,
      strokeOf(grid, strokes.grid),
      ...this.parts,
      strokeOf(axes, strokes.axis),
      ...rows.map(({ at, label: text }) => label([left - 4, at + 2.5], text, 'end')),
      ...columns.map(({ at, label: text }) => label([at, bottom + 11], text, 'middle')),
      label([left - 4, 9], this.unit, 'end'),
      ...this.legend(),
      '</svg>',
    ].join('');
  }

  private addKey(text: string | undefined, draw: (at: Point) => string): void {
    if (text && !this.keys.some((key) => key.text === text)) this.keys.push({ text, draw });
  }

  private legend(): string[] {
    let x = MARGIN.left + 10;
    return this.keys.map(({ text, draw }) => {
      const entry = draw([x, 6.5]) + label([x + 10, 9], text, 'start');
      x += text.length * FONT_SIZE * CHARACTER_WIDTH + 22;
      return entry;
    });
  }

  private place([x, y]: Point): Point {
    const share = (value: number, { min, max }: Axis): number =>
      Math.min(Math.max((value - min) / (max - min), 0), 1);
    const plotHeight = this.height - MARGIN.top - MARGIN.bottom;
    return [
      MARGIN.left + share(x, this.x) * (CHART_WIDTH - MARGIN.left - MARGIN.right),
      MARGIN.top + (1 - share(y, this.y)) * plotHeight,
    ];
  }
}
