import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { drawMarks } from '../../dashboards/src/charts/marks.js';
import { gapsOf, seriesOf } from '../../dashboards/src/charts/series.js';
import { spanOf } from '../../dashboards/src/charts/touch.js';
import { hoursText, timeFormat } from '../../dashboards/src/format/time.js';
import { shifted, zoomed } from '../../dashboards/src/pages/circuit/trend-window.js';

const MINUTE = 60_000;
const HOUR = 60 * MINUTE;

describe('a history with holes', () => {
  const point = (minute, mean) => ({
    time: new Date(minute * MINUTE).toISOString(),
    min: mean,
    mean,
    max: mean,
  });
  const history = { step: 60, points: [point(2, 5), point(3, 6), point(5, 7)] };
  const period = { fromMs: 0, toMs: 10 * MINUTE };

  it('has gaps before, between and after its points', () => {
    const minutes = gapsOf(history, period).map(({ fromMs, toMs }) => [
      fromMs / MINUTE,
      toMs / MINUTE,
    ]);
    expect(minutes).toEqual([
      [0, 2],
      [4, 5],
      [6, 10],
    ]);
  });

  it('does not count the interval that is still being recorded as a gap', () => {
    expect(gapsOf(history, { fromMs: 0, toMs: 6.9 * MINUTE }).at(-1).toMs).toBe(5 * MINUTE);
  });

  it('breaks the line at a single missing point', () => {
    expect(seriesOf(history, period, (celsius) => celsius * 1.8 + 32).mean).toEqual([
      41,
      42.8,
      null,
      44.6,
    ]);
  });
});

describe('alarms that overlap', () => {
  it('are drawn with the most urgent on top', () => {
    vi.stubGlobal('devicePixelRatio', 1);
    vi.stubGlobal('document', {});
    vi.stubGlobal('getComputedStyle', () => ({ getPropertyValue: (name) => name }));
    onTestFinished(() => void vi.unstubAllGlobals());
    const bars = [];
    const canvas = { fillRect: () => canvas.globalAlpha === 1 && bars.push(canvas.fillStyle) };
    const ctx = new Proxy(canvas, { get: (own, key) => own[key] ?? (() => undefined) });
    const plot = { ctx, bbox: { left: 0, top: 0, width: 9, height: 9 }, valToPos: (x) => x };
    const alarms = ['high', 'critical', 'low'].map((tone) => ({ fromMs: 0, toMs: 9, tone }));
    drawMarks(plot, { alarms });
    expect(bars).toEqual(['--low', '--high', '--critical']);
  });
});

describe('fingers on a chart', () => {
  it('keep between them what was between them, and a tap does nothing', () => {
    const pinch = [
      { from: 100, to: 100 },
      { from: 150, to: 200 },
    ];
    expect(spanOf(pinch, 300)).toEqual([50, 200]);
    expect(spanOf([{ from: 100, to: 104 }], 300)).toBeUndefined();
  });
});

describe('the window of a trend', () => {
  const now = 1000 * HOUR;

  it('follows the present again after a step back and a step forward', () => {
    const earlier = shifted({ spanMs: 24 * HOUR }, -1, now);
    expect(earlier).toEqual({ spanMs: 24 * HOUR, endMs: 988 * HOUR });
    expect(shifted(earlier, 1, now + MINUTE)).toEqual({ spanMs: 24 * HOUR });
  });

  it('zooms around its middle, down to five minutes', () => {
    expect(zoomed({ spanMs: 4 * HOUR, endMs: 10 * HOUR }, 0.5, now)).toEqual({
      spanMs: 2 * HOUR,
      endMs: 9 * HOUR,
    });
    expect(zoomed({ spanMs: 6 * MINUTE }, 0.5, now)).toEqual({ spanMs: 5 * MINUTE });
  });
});

describe('times', () => {
  it('are those of the site, but a plain date never moves', () => {
    const format = timeFormat('America/Anchorage', 'en-GB');
    expect(format.date('2026-01-10T03:00:00Z')).toBe('9 Jan 2026');
    expect(format.date('2026-01-10')).toBe('10 Jan 2026');
  });

  it.each([
    [2.6, 9, '2.6 h to 9 h'],
    [0, 0.5, 'within 30 min'],
    [30, 168, '30 h or more'],
    [0, 0, 'any moment'],
  ])('to freeze of %s to %s hours read "%s"', (min, max, text) => {
    expect(hoursText({ min, max })).toBe(text);
  });
});
