import type { VNode } from 'preact';
import { GROWTH_RANGE_C } from '../../../../src/design/legionella.js';
import { formatDuration, HOUR_MS, SECOND_MS } from '../../../../src/time/durations.js';
import type { HotWaterView } from '../../api/types.js';
import { useFormat, type Format } from '../../format/use-format.js';
import { useNowMs } from '../../state/live.js';
import { Badge, type Look } from '../../ui/badge.js';
import { Card } from '../../ui/card.js';
import { Empty } from '../../ui/states.js';
import { Table } from '../../ui/table.js';

type Week = HotWaterView['weeks'][number];

function holdLook({ disinfection, end }: Week, nowMs: number): Look {
  if (disinfection?.reachedAt) {
    return {
      label: `Held ${formatDuration(disinfection.held * SECOND_MS)}`,
      tone: 'normal',
      icon: 'check',
    };
  }
  if (Date.parse(end) > nowMs) return { label: 'Not yet', tone: 'normal', icon: 'clock' };
  return { label: 'Not reached', tone: 'medium', icon: 'notice' };
}

function gapHours({ start, end, observedHours }: Week, nowMs: number): number {
  const elapsedMs = Math.min(nowMs, Date.parse(end)) - Date.parse(start);
  return Math.max(0, elapsedMs / HOUR_MS - observedHours);
}

function setBackWords(
  { source, from, to, lowest }: NonNullable<HotWaterView['setBack']>,
  format: Format,
): string {
  const lets = source === 'declared' ? 'is let cool' : 'has been seen to cool';
  const depth = lowest === null ? '' : `, lately to ${format.quantity(lowest, '°C')}`;
  return ` It ${lets} each day from ${from} to ${to}${depth}. That raises no alarm, and its hours count here.`;
}

export function HotWaterCard({ hotWater: { weeks, setBack } }: { hotWater: HotWaterView }): VNode {
  const format = useFormat();
  const nowMs = useNowMs();
  const hours = (amount: number): string => `${Number(amount.toFixed(1))} h`;
  return (
    <Card
      title="Hot water, week by week"
      hint={`Legionella grows at ${format.range(GROWTH_RANGE_C.min, GROWTH_RANGE_C.max, '°C')}. The figures speak for the sensor’s own spot.${setBack ? setBackWords(setBack, format) : ''}`}
      flush
    >
      <Table
        label="Hot water, week by week"
        rows={weeks}
        first={4}
        empty={<Empty title="No week has been recorded yet" />}
        columns={[
          { heading: 'Week from', kind: 'short', cell: ({ start }) => format.date(start) },
          weeks.some(({ disinfection }) => disinfection) && {
            heading: 'Disinfection',
            kind: 'short',
            cell: (week) => week.disinfection && <Badge {...holdLook(week, nowMs)} />,
          },
          {
            heading: 'Temperature',
            kind: 'number',
            cell: ({ minTemperature: low, maxTemperature: high }) =>
              low === null || high === null ? 'No readings' : format.range(low, high, '°C'),
          },
          {
            heading: 'In the growth range',
            kind: 'number',
            cell: ({ growthHours }) => hours(growthHours),
          },
          {
            heading: 'Without readings',
            kind: 'number',
            cell: (week) => hours(gapHours(week, nowMs)),
          },
        ]}
      />
    </Card>
  );
}
