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

/** What lies behind the figure: each sensor or line, and a shared meter's total. */
function Sources({ role, reading }: Omit<Props, 'circuit'>): VNode | null {
  const format = useFormat();
  const { parts, shared } = reading;
  const { unit } = roleWords[role];
  if (!unit || !(parts ?? shared)) return null;
  const isSensor = unit === '°C';
  const values = parts?.map((value, index) => {
    const text = value === null ? 'no reading' : format.quantity(value, unit);
    return isSensor ? text : `L${index + 1}\u00a0${text}`;
  });
  return (
    <>
      {values && <p class="hint">{(isSensor ? 'Coldest of ' : '') + values.join(' · ')}</p>}
      {shared && (
        <p class="hint">
          {reading.value === null
            ? 'The meter shows'
            : shared.estimated
              ? 'Estimated share of'
              : 'Its share of'}{' '}
          {format.quantity(shared.total, unit)}
        </p>
      )}
    </>
  );
}

function ReadingFigure({ circuit, role, reading }: Props): VNode {
  const format = useFormat();
  const { label, unit } = roleWords[role];
  const text = readingText(role, reading, format);
  const sources = <Sources role={role} reading={reading} />;
  if (reading.quality !== 'good' || reading.value === null) {
    const stale = reading.value !== null;
    const staleWords = reading.doubt === 'frozen' ? 'Stuck' : 'Out of date';
    return (
      <Figure
        label={label}
        tone="unknown"
        value={stale ? staleWords : text}
        note={stale ? `It was ${text}` : causeWords[reading.cause ?? 'no-value']}
      >
        {sources}
      </Figure>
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
        {sources}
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
    >
      {sources}
    </Figure>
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
