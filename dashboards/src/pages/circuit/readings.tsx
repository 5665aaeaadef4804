import type { VNode } from 'preact';
import type { Band, CircuitView, ReadingView, Role } from '../../api/types.js';
import { causeWords, measuredRoles, readingText, roleWords } from '../../format/readings.js';
import { useFormat } from '../../format/use-format.js';
import { Figure } from '../../ui/figures.js';

/** Where the reading lies against what is expected. The note under it says the same in words. */
function BandGauge({ band, value }: { band: Band; value: number | undefined }): VNode {
  const end = Math.max(band.max * 1.25, value ?? 0);
  const percent = (amount: number): string => `${(100 * Math.max(0, amount)) / end}%`;
  return (
    <div class="gauge" aria-hidden="true">
      <span
        class="gauge-band"
        style={{ left: percent(band.min), width: percent(band.max - band.min) }}
      />
      {value !== undefined && <span class="gauge-needle" style={{ left: percent(value) }} />}
    </div>
  );
}

interface Props {
  circuit: CircuitView;
  role: Role;
  reading: ReadingView;
}

function ReadingFigure({ circuit, role, reading }: Props): VNode {
  const format = useFormat();
  const { label, unit } = roleWords[role];
  const text = readingText(role, reading, format);
  if (reading.quality !== 'good' || reading.value === null) {
    const stale = reading.value !== null;
    const staleWords = reading.doubt === 'frozen' ? 'Stuck' : 'Out of date';
    return (
      <Figure
        label={label}
        tone="unknown"
        value={stale ? staleWords : text}
        note={stale ? `It was ${text}` : causeWords[reading.cause ?? 'no-value']}
      />
    );
  }

  const loadRole = circuit.readings.current ? 'current' : 'power';
  const band = role === loadRole ? circuit.diagnosis?.expected?.[loadRole] : null;
  if (band && unit) {
    const range = format.range(band.min, band.max, unit);
    return (
      <Figure
        label={label}
        value={text}
        note={`${range} ${circuit.heating ? 'expected' : 'when heating'}`}
      >
        <BandGauge band={band} value={reading.value} />
      </Figure>
    );
  }
  // An economy period or a disinfection aims elsewhere for a while.
  const target = circuit.control?.dryRun ? null : circuit.control?.target;
  const setpoint = role === 'temperature' ? (target ?? circuit.setpoint) : null;
  const setpointName = setpoint === circuit.setpoint ? 'Setpoint' : 'Setpoint for now';
  return (
    <Figure
      label={label}
      value={text}
      note={setpoint !== null && `${setpointName} ${format.quantity(setpoint, '°C')}`}
    />
  );
}

export function Readings({ circuit }: { circuit: CircuitView }): VNode | null {
  const { current, power } = circuit.readings;
  const isMeterRead = (current ?? power)?.value !== null;
  const figures = measuredRoles.flatMap((role) => {
    const reading = circuit.readings[role];
    // A meter's lifetime count is of interest only when it alone is missing.
    if (role === 'energy' && (reading?.value !== null || !isMeterRead)) return [];
    return reading ? <ReadingFigure key={role} {...{ circuit, role, reading }} /> : [];
  });
  return figures.length > 0 ? <dl class="figures readings">{figures}</dl> : null;
}
