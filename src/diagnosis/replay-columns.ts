// How loggers and building systems head their columns, in English and German.
import type { ColumnSpec, ColumnSpecs } from '../input/table/index.js';
import type { Series } from '../readings/parts.js';

function headed(wordings: string, more: Omit<ColumnSpec, 'names'> = {}): ColumnSpec {
  return { names: wordings.split(',').map((name) => name.trim()), ...more };
}

function ofLine(line: number, wordings: string): ColumnSpec {
  const phases = [`l${line}`, `phase ${line}`, `phase ${'abc'.charAt(line - 1)}`];
  const names = headed(wordings).names.flatMap((name) =>
    phases.flatMap((phase) => [`${name} ${phase}`, `${phase} ${name}`]),
  );
  return { names };
}

const CURRENT = 'current, amps, strom, i';
const VOLTAGE = 'voltage, volts, spannung, u';

export const readingColumns: ColumnSpecs<Series> = {
  current: headed('current, amps, heater current, load current, strom, stromstärke'),
  voltage: headed('voltage, volts, supply voltage, spannung'),
  power: headed('power, watts, active power, real power, leistung, wirkleistung'),
  energy: headed('energy, active energy, energie, wirkenergie'),
  temperature: headed(
    `temperature, temp, pipe temperature, pipe temp, floor temperature, floor temp, temperatur,
    rohrtemperatur, bodentemperatur, celsius, fahrenheit`,
  ),
  ambient: headed(
    `ambient, ambient temperature, ambient temp, air temperature, air temp, outdoor temperature,
    outdoor temp, outside temperature, outside temp, outside air temp, außentemperatur`,
  ),
  leakage: headed('leakage, leakage current, ground current, fehlerstrom'),
  insulationResistance: headed('insulation resistance, isolationswiderstand'),
  demand: headed('demand, call for heat, thermostat'),
  output: headed('output, relay'),
  trip: headed('trip, tripped'),
  follow: headed('follow, defrost'),
  controllerAlarm: headed('controller alarm'),
  'current-l1': ofLine(1, CURRENT),
  'current-l2': ofLine(2, CURRENT),
  'current-l3': ofLine(3, CURRENT),
  'voltage-l1': ofLine(1, VOLTAGE),
  'voltage-l2': ofLine(2, VOLTAGE),
  'voltage-l3': ofLine(3, VOLTAGE),
  moisture: headed('moisture, moisture sensor, wet, snow sensor, feuchtefühler, nässe'),
};

export type LogKey = Series | 'time' | 'clock' | 'circuit' | 'point' | 'value';

export const logColumns: ColumnSpecs<LogKey> = {
  time: headed(
    `timestamp, date time, date and time, date, time, zeitstempel, datum uhrzeit, datum zeit, datum,
    zeitpunkt, zeit, local time, last changed, last updated, unix time, epoch, ts`,
    {
      required: true,
      mayRepeat: true,
      isTime: true,
      pattern: /^(ddmmyy|mmddyy|yy(yy)?mmdd|ttmmjj|jj(jj)?mmtt)/,
    },
  ),
  circuit: headed('circuit, circuit id, circuit name, heizkreis', { mayRepeat: true }),
  clock: headed('time, time of day, uhrzeit, zeit', { pattern: /^hhmm/ }),
  ...readingColumns,
  // A log with a row for each value says in one column what the other holds.
  point: headed(
    `point, point name, data point, entity id, entity, field, tag, tag name, object name, parameter,
    variable, sensor, channel, datenpunkt, messstelle`,
    { onlyIfAlone: true },
  ),
  value: headed('value, present value, state, reading, wert, messwert', { onlyIfAlone: true }),
};
