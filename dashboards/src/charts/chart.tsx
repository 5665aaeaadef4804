import type { ComponentChildren, VNode } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import uPlot from 'uplot';
import 'uplot/dist/uPlot.min.css';
import { formatNumber } from '../../../src/units/format.js';
import { boundedText } from '../format/readings.js';
import { useFormat, type Format } from '../format/use-format.js';
import { useStore } from '../state/store.js';
import { themeStore } from '../state/theme.js';
import './charts.css';
import type { Marks } from './marks.js';
import { chartOptions, extentOf, type ChartData } from './options.js';
import type { Period } from './series.js';
import { zoomByTouch } from './touch.js';

interface Props {
  label: string;
  /** The values are already in this unit. */
  unit: string;
  /** The chart is drawn again when this is another object. */
  data: ChartData;
  onZoom?: (period: Period) => void;
  /** Replaces the label as the heading. */
  heading?: ComponentChildren;
}

function dotText({ value, bound }: NonNullable<Marks['dots']>[number], unit: string): string {
  return boundedText(`${formatNumber(value)} ${unit}`, bound);
}

function summaryOf({ series, marks }: ChartData, unit: string): string {
  const latest = marks.dots?.at(-1);
  if (latest) return `Latest ${dotText(latest, unit)}`;
  const extent = extentOf([...series.min, ...series.max]);
  if (!extent) return 'No readings in this period';
  return `Lowest ${formatNumber(extent[0])} ${unit}, highest ${formatNumber(extent[1])} ${unit}`;
}

function readoutAt(
  { series, marks }: ChartData,
  timeMs: number,
  index: number,
  unit: string,
  format: Format,
): string {
  const dot = marks.dots?.[index];
  if (dot) return `${format.date(dot.date)}: ${dotText(dot, unit)}`;
  const covers = ({ fromMs, toMs }: Period): boolean => fromMs <= timeMs && timeMs <= toMs;
  const alarms = marks.alarms?.filter(covers).map(({ label }) => label) ?? [];
  const [pointMs, mean] = [series.timesMs[index], series.mean[index]];
  if (pointMs === undefined || typeof mean !== 'number' || marks.gaps?.some(covers)) {
    return [`${format.dateTime(timeMs)}: no reading`, ...alarms].join(' · ');
  }
  const [min, max] = [series.min, series.max].map((values) => formatNumber(values[index] ?? mean));
  const range = min === max ? '' : ` (${min ?? ''} to ${max ?? ''})`;
  const time = format.dateTime(pointMs);
  return [`${time}: ${formatNumber(mean)} ${unit}${range}`, ...alarms].join(' · ');
}

export function Chart({ label, unit, data, onZoom, heading }: Props): VNode {
  const format = useFormat();
  const theme = useStore(themeStore);
  const box = useRef<HTMLDivElement>(null);
  const [readout, setReadout] = useState<string>();

  useEffect(() => {
    const element = box.current;
    if (!element) return undefined;
    const size = (): { width: number; height: number } => ({
      width: element.clientWidth,
      height: element.clientHeight,
    });
    const options = { ...chartOptions(data, format), ...size() };
    if (!onZoom) options.cursor = { y: false, drag: { x: false, y: false } };
    const timeAt = (plot: uPlot, x: number): number => plot.posToVal(x, 'x');
    const zoomTo = (plot: uPlot, left: number, right: number): void =>
      onZoom?.({ fromMs: timeAt(plot, left), toMs: timeAt(plot, right) });
    options.hooks = {
      ...options.hooks,
      setCursor: [
        (plot) => {
          const { left = -1, idx } = plot.cursor;
          setReadout(
            left < 0 ? undefined : readoutAt(data, timeAt(plot, left), idx ?? -1, unit, format),
          );
        },
      ],
      setSelect: [
        (plot) => {
          const { left, width } = plot.select;
          if (width > 0) zoomTo(plot, left, left + width);
        },
      ],
    };
    const { timesMs, max, min, mean } = data.series;
    const plot = new uPlot(options, [timesMs, max, min, mean], element);
    if (onZoom) zoomByTouch(plot, (span) => zoomTo(plot, ...span));
    const observer = new ResizeObserver(() => plot.setSize(size()));
    observer.observe(element);
    return () => {
      observer.disconnect();
      plot.destroy();
    };
  }, [data, format, theme]);

  const summary = summaryOf(data, unit);
  return (
    <figure class="chart">
      <figcaption>
        {heading ?? (
          <h3>
            {label} ({unit})
          </h3>
        )}
        <span class="hint">{readout ?? summary}</span>
      </figcaption>
      <div ref={box} class="plot" role="img" aria-label={`${label}. ${summary}`} />
    </figure>
  );
}
