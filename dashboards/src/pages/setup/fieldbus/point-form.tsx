// A point of a device that has no profile: its raw words, and each way of reading them.
import type { VNode } from 'preact';
import { api, ApiError, path } from '../../../api/client.js';
import type { Edit, Interpretation, RawWords, SiteSettings } from '../../../api/types.js';
import { useLoaded } from '../../../api/use-resource.js';
import { capitalise } from '../../../format/text.js';
import { freeId, idsAt, textAt } from '../../../site-edit/settings.js';
import { editInDialog } from '../../../site-edit/site-form.js';
import { useSettled } from '../../../state/use-settled.js';
import { SelectField, TextField, type Choice } from '../../../ui/fields.js';
import type { FormValues } from '../../../ui/form.js';
import { Notice } from '../../../ui/notice.js';
import { Loading } from '../../../ui/states.js';
import { LIVE_EVERY_MS, numberOrText } from './devices.js';
import './fieldbus.css';
import { TypedSoFar } from './typed-so-far.js';

interface Target {
  settings: SiteSettings;
  bus: string;
  /** Left out for a new device, whose name and unit are then asked for. */
  id?: string;
  name?: string;
  unit?: string;
}

const TABLES: Choice[] = [
  ['input', 'Input register (04)'],
  ['holding', 'Holding register (03)'],
  ['discrete', 'Discrete input (02)'],
  ['coil', 'Coil (01)'],
];
const UNITS = ['°C', '°F', 'A', 'mA', 'V', 'W', 'kW', 'Wh', 'kWh', 'Ω', 'kΩ', 'MΩ'];
const SHOWN_DIGITS = 7;
/** Outside these a value is far more likely to be misread words than a measurement. */
const EVERYDAY = { min: 1e-4, max: 1e8 };

function isBit({ table }: FormValues): boolean {
  return table === 'coil' || table === 'discrete';
}

function Way({ way, values }: { way: Interpretation; values: FormValues }): VNode {
  const { type, order, value } = way;
  const scaled = (value ?? NaN) * Number(values.scale?.replace(',', '.') ?? 1);
  const size = Math.abs(scaled);
  const isEveryday = size === 0 || (size >= EVERYDAY.min && size <= EVERYDAY.max);
  const digits = isEveryday ? Number(scaled.toPrecision(SHOWN_DIGITS)) : scaled.toExponential(1);
  return (
    <label class={isEveryday ? 'check' : 'check muted'}>
      <input type="radio" name="reading" value={`${type} ${order}`} />
      {type} {order}
      <strong>{Number.isNaN(scaled) ? 'No number' : `${digits} ${values.measures ?? ''}`}</strong>
    </label>
  );
}

function Words({ bus, unit, values }: { bus: string; unit: string; values: FormValues }): VNode {
  const typed = JSON.stringify({ unit, table: values.table, address: values.address });
  const asked = useSettled(typed);
  const { data, error } = useLoaded(
    asked,
    () => api<RawWords>('POST', path`buses/${bus}/words`, JSON.parse(asked)),
    { refreshMs: LIVE_EVERY_MS },
  );
  if (asked !== typed || (!data && !error)) return <Loading label="Reading…" />;
  const reason = error?.message ?? data?.reason;
  if (!data || reason) return <Notice tone="unknown">{capitalise(reason ?? '')}</Notice>;
  if (isBit(values))
    return (
      <p>
        It is now <strong>{data.words[0] === 0 ? 'off' : 'on'}</strong>.
      </p>
    );

  const hex = data.words.map((word) => word.toString(16).toUpperCase().padStart(4, '0'));
  const ways = (isWide: boolean): VNode[] =>
    data.interpretations
      .filter(({ type }) => type.endsWith('64') === isWide)
      .map((way) => <Way key={`${way.type} ${way.order}`} way={way} values={values} />);
  return (
    <fieldset class="interpretations">
      <legend>
        The words are <code>{hex.join(' ')}</code>. Which reading matches the device's display? For
        what can fall below zero, take int and not uint.
      </legend>
      {ways(false)}
      {ways(true).length > 0 && (
        <details>
          <summary>Over four words</summary>
          {ways(true)}
        </details>
      )}
    </fieldset>
  );
}

function Fields({ settings, bus, id, name, unit }: Target): VNode {
  const savedUnit = id === undefined ? undefined : textAt(settings, ['devices', id, 'unit']);
  return (
    <TypedSoFar>
      {(values) => {
        const asked = savedUnit ?? values.unit;
        return (
          <>
            <div class="fields">
              {id === undefined && (
                <TextField name="name" label="Device's name" required initial={name} />
              )}
              {id === undefined && (
                <TextField name="unit" label="Unit number" required initial={unit} />
              )}
              <SelectField name="table" label="Table" choices={TABLES} />
              <TextField name="address" label="Address" hint="It counts from 0." required />
              {!isBit(values) && <TextField name="scale" label="Multiply by" placeholder="1" />}
              {!isBit(values) && (
                <SelectField
                  name="measures"
                  label="Measured in"
                  choices={[['', 'No unit'], ...UNITS.map((each): Choice => [each, each])]}
                />
              )}
            </div>
            {asked && values.address && <Words bus={bus} unit={asked} values={values} />}
            <div class="fields">
              <TextField
                name="point"
                label="Point's name"
                placeholder={isBit(values) ? 'input' : 't'}
                required
              />
              <TextField
                name="count"
                label="How many in a row"
                hint="They are numbered from 1."
                placeholder="1"
              />
            </div>
          </>
        );
      }}
    </TypedSoFar>
  );
}

function pointOf(values: FormValues): object {
  const place = { table: values.table, address: numberOrText(values.address) };
  if (isBit(values)) return place;
  const [type, order] = values.reading?.split(' ') ?? [];
  if (!type) throw new ApiError('Choose the reading that matches the display.');
  return {
    ...place,
    type,
    order: order === 'ABCD' ? undefined : order,
    scale: numberOrText(values.scale),
    unit: values.measures,
  };
}

/** A mistake in a point has a key such as `points.t{n}.address`. */
function fieldOf(key: string): string | undefined {
  const [section, , own = 'point'] = key.split('.');
  if (section !== 'points') return undefined;
  return own === 'unit' ? 'measures' : own;
}

export function describePoints(target: Target): void {
  const { settings, bus, id } = target;
  const at = (values: FormValues): string[] => [
    'devices',
    id ?? freeId(values.name ?? '', idsAt(settings, ['devices']), 'device'),
  ];

  function edits(values: FormValues): Edit[] {
    const count = values.count?.trim() === '1' ? undefined : numberOrText(values.count);
    const name = freeId(values.point ?? '', [], 'point') + (count === undefined ? '' : '{n}');
    if (idsAt(settings, [...at(values), 'points']).includes(name)) {
      throw new ApiError('', [{ key: 'point', message: 'the device has a point of this name' }]);
    }
    const point = { path: [...at(values), 'points', name], value: { ...pointOf(values), count } };
    if (id !== undefined) return [point];
    return [{ path: at(values), value: { bus, unit: numberOrText(values.unit) } }, point];
  }

  const title = id === undefined ? 'A device without a profile' : `Add a point to ${id}`;
  editInDialog(title, { settings, at, fieldOf, edits, children: <Fields {...target} /> });
}
