import type { VNode } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { DAY_MS, HOUR_MS } from '../../../../src/time/durations.js';
import { path } from '../../api/client.js';
import type { InsulationView, Trend } from '../../api/types.js';
import { useResource } from '../../api/use-resource.js';
import { Chart } from '../../charts/chart.js';
import { Legend } from '../../charts/legend.js';
import type { ChartData } from '../../charts/options.js';
import { useFormat } from '../../format/use-format.js';
import { useMay } from '../../state/session.js';
import { Card } from '../../ui/card.js';
import { Icon } from '../../ui/icon.js';
import { Notice } from '../../ui/notice.js';
import { Segments } from '../../ui/pickers.js';
import { Loaded } from '../../ui/states.js';
import { InspectionRecords } from '../maintenance/inspections.js';
import { recordLink } from '../maintenance/maintenance-words.js';

const sourceWords: Record<Trend['source'], string> = {
  inspections: 'Inspections',
  monitor: 'Monitor',
  leakage: 'Leakage',
};

function chartOf({ points, line, unit }: Trend, limit: number): ChartData {
  const dots = points.map(({ date, value, bound, used }) => ({
    timeMs: Date.parse(date) + 12 * HOUR_MS,
    date,
    value,
    bound,
    hollow: !used,
  }));
  const timesMs = dots.map(({ timeMs }) => timeMs);
  const values = dots.map(({ value }) => value);
  const [firstMs, lastMs] = [Math.min(...timesMs), Math.max(...timesMs)];
  const marginMs = Math.max(5 * DAY_MS, (lastMs - firstMs) * 0.05);
  const isResistance = unit === 'MΩ';
  return {
    period: { fromMs: firstMs - marginMs, toMs: lastMs + marginMs },
    series: { timesMs, mean: values, min: values, max: values },
    marks: {
      dots,
      fit: line?.map(({ date, value }) => ({ timeMs: Date.parse(date) + 12 * HOUR_MS, value })),
      level: isResistance ? limit : undefined,
    },
    logarithmic: isResistance,
  };
}

function TrendChart({ trend, limit }: { trend: Trend; limit: number }): VNode {
  const data = useMemo(() => chartOf(trend, limit), [trend, limit]);
  const isResistance = trend.unit === 'MΩ';
  const format = useFormat();
  return (
    <>
      <Chart
        label={isResistance ? 'Insulation resistance' : 'Leakage to earth'}
        unit={trend.unit}
        data={data}
      />
      <Legend
        entries={{
          dot: 'Measured',
          bound: trend.points.some(({ bound }) => bound) && 'Beyond the tester’s range',
          hollow: trend.points.some(({ used }) => !used) && 'Left out of the trend',
          line:
            trend.line !== null &&
            (isResistance ? `Trend at ${format.quantity(20, '°C')}` : 'Trend'),
          level: isResistance && `Limit, ${limit} MΩ`,
        }}
      />
    </>
  );
}

function isWorrying({ status }: Trend): boolean {
  return status !== 'steady' && status !== 'too-few';
}

function Trends({ view }: { view: InsulationView }): VNode | null {
  const trends = [view.inspections, view.monitor, view.leakage].flatMap((trend) =>
    trend?.points.length ? trend : [],
  );
  const [source, pick] = useState<Trend['source']>();
  const shown =
    trends.find((trend) => trend.source === source) ?? trends.find(isWorrying) ?? trends[0];
  if (!shown) return null;
  return (
    <div class="card-body stack">
      {trends.length > 1 && (
        <div>
          <Segments
            label="Source"
            choices={trends.map((trend) => [trend.source, sourceWords[trend.source]])}
            value={shown.source}
            onChange={pick}
          />
        </div>
      )}
      <Notice tone={isWorrying(shown) ? 'medium' : 'normal'}>{shown.message}</Notice>
      <TrendChart trend={shown} limit={view.limit} />
    </div>
  );
}

export function InsulationCard({ id }: { id: string }): VNode {
  const resource = useResource<InsulationView>(path`circuits/${id}/insulation`);
  const record = useMay('operator') && (
    <a class="button" href={recordLink({ circuit: id })}>
      <Icon name="plus" />
      Record an inspection
    </a>
  );
  return (
    <Card title="Cable insulation and inspections" actions={record} flush>
      <Loaded resource={resource}>{(view) => <Trends view={view} />}</Loaded>
      <InspectionRecords circuit={id} first={3} onChanged={resource.reload} />
    </Card>
  );
}
