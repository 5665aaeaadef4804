import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { SECOND_MS } from '../../../../src/time/durations.js';
import { download } from '../../api/client.js';
import type { CircuitView, Role } from '../../api/types.js';
import { useLoaded } from '../../api/use-resource.js';
import { Chart } from '../../charts/chart.js';
import { Legend } from '../../charts/legend.js';
import type { Period } from '../../charts/series.js';
import { chartedRoles, roleWords } from '../../format/readings.js';
import { useFormat } from '../../format/use-format.js';
import { serviceTimeMs } from '../../state/live.js';
import { Button } from '../../ui/button.js';
import { Card } from '../../ui/card.js';
import { FormButton } from '../../ui/dialog.js';
import { SelectField, type Choice } from '../../ui/fields.js';
import { Dropdown, Segments } from '../../ui/pickers.js';
import { Empty, Loaded } from '../../ui/states.js';
import { chartUnit, historyAddress, loadTrend, type Trend } from './trend-data.js';
import { periodOf, shifted, spans, windowOn, zoomed, type TrendWindow } from './trend-window.js';

const REFRESH_MS = 30 * SECOND_MS;
const MOST_CSV_ROWS = 50_000;

const spanChoices = Object.entries(spans).map(([label, spanMs]): Choice => [String(spanMs), label]);

function WindowPicker({
  shown,
  onChange,
}: {
  shown: TrendWindow;
  onChange: (window: TrendWindow) => void;
}): VNode {
  const atPresent = shown.endMs === undefined;
  return (
    <div class="actions trend-window">
      <Segments
        label="Period"
        choices={spanChoices}
        value={atPresent ? String(shown.spanMs) : undefined}
        onChange={(spanMs) => onChange({ spanMs: Number(spanMs) })}
      />
      <div class="trend-steps">
        <Button
          kind="quiet"
          icon="left"
          label="Earlier"
          onClick={() => onChange(shifted(shown, -1, serviceTimeMs()))}
        />
        <Button
          kind="quiet"
          icon="minus"
          label="Zoom out"
          onClick={() => onChange(zoomed(shown, 2, serviceTimeMs()))}
        />
        <Button
          kind="quiet"
          icon="plus"
          label="Zoom in"
          onClick={() => onChange(zoomed(shown, 0.5, serviceTimeMs()))}
        />
        <Button
          kind="quiet"
          icon="right"
          label="Later"
          disabled={atPresent}
          onClick={() => onChange(shifted(shown, 1, serviceTimeMs()))}
        />
      </div>
    </div>
  );
}

interface ExportProps {
  id: string;
  period: Period;
  choices: Choice[];
  /** The reading that is offered first. */
  chosen: Role | undefined;
}

function Export({ id, period, choices, chosen }: ExportProps): VNode {
  const format = useFormat();
  const query = { points: MOST_CSV_ROWS, format: 'csv', units: format.units } as const;
  return (
    <FormButton
      text="Export CSV"
      title="Export readings"
      submitLabel="Download"
      button={{ icon: 'download' }}
      onSubmit={({ quantity = 'heating' }) =>
        download(historyAddress(id, period, { quantity, ...query }))
      }
    >
      <p class="muted">
        From {format.dateTime(period.fromMs)} to {format.dateTime(period.toMs)}. The file has UTC
        times.
      </p>
      <SelectField
        name="quantity"
        label="Reading"
        initial={chosen}
        choices={[
          ...choices,
          ['heating', 'Share of the time heating'],
          ['energyUsed', 'Energy used'],
        ]}
      />
    </FormButton>
  );
}

function TrendLegend({ charts }: Trend): VNode {
  const marks = charts.map(({ data }) => data.marks);
  return (
    <Legend
      alarmTone={marks[0]?.alarms?.[0]?.tone}
      entries={{
        line: 'Mean',
        range: 'Lowest to highest',
        level: marks.some(({ level }) => level !== undefined) && 'Setpoint',
        band: marks.some(({ band }) => band) && 'Expected now, when heating',
        heating: 'Heating',
        alarm: marks.some(({ alarms }) => alarms?.length) && 'Alarm',
        gap: marks.some(({ gaps }) => gaps?.length) && 'No readings',
      }}
    />
  );
}

/** The circuit's first reading, usually its temperature, over any other of its readings. */
export function Trends({ circuit }: { circuit: CircuitView }): VNode {
  const format = useFormat();
  const roles = chartedRoles.filter((role) => circuit.readings[role]);
  const [shown, show] = useState<TrendWindow>({ spanMs: spans.Day });
  const [picked, pick] = useState<Role>();
  const second = picked ?? roles[1];
  const charted = roles.filter((role, index) => index === 0 || role === second);
  const resource = useLoaded(
    circuit.id,
    () => loadTrend(circuit, charted, periodOf(shown, serviceTimeMs()), format),
    {
      // Not in the key, so that the charts stay until their successors have come.
      revision: JSON.stringify([shown, charted, format.units, circuit.alarms]),
      refreshMs: shown.endMs === undefined ? REFRESH_MS : undefined,
    },
  );
  const period = resource.data?.period ?? periodOf(shown, serviceTimeMs());
  const choices = roles.map((role): Choice<Role> => {
    return [role, `${roleWords[role].label} (${chartUnit(role, format)})`];
  });
  const picker =
    roles.length > 2 ? (
      <Dropdown label="Second chart" choices={choices.slice(1)} value={second} onChange={pick} />
    ) : undefined;
  return (
    <Card
      title="Trends"
      hint={`${format.dateTime(period.fromMs)} to ${shown.endMs === undefined ? 'now' : format.dateTime(period.toMs)}`}
      actions={
        <Export id={circuit.id} period={period} choices={choices} chosen={picked ?? roles[0]} />
      }
    >
      <WindowPicker shown={shown} onChange={show} />
      {roles.length === 0 && <Empty title="Nothing is measured on this circuit" />}
      <Loaded resource={resource}>
        {(trend) => (
          <>
            {trend.charts.map(({ role, unit, data }, index) => (
              <Chart
                key={index}
                label={roleWords[role].label}
                heading={index === 1 ? picker : undefined}
                unit={unit}
                data={data}
                onZoom={(part) => show(windowOn(part, serviceTimeMs()))}
              />
            ))}
            {trend.charts.length > 0 && <TrendLegend {...trend} />}
          </>
        )}
      </Loaded>
    </Card>
  );
}
