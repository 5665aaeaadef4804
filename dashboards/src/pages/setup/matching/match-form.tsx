import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { api, ApiError, path } from '../../../api/client.js';
import type { Edit, ProbedDevice, ProbedPoint, Role, SiteSettings } from '../../../api/types.js';
import { useLoaded } from '../../../api/use-resource.js';
import { roleWords } from '../../../format/readings.js';
import { useFormat } from '../../../format/use-format.js';
import { idsAt, textAt, valueAt } from '../../../site-edit/settings.js';
import { editInDialog } from '../../../site-edit/site-form.js';
import { SelectField, type Choice } from '../../../ui/fields.js';
import type { FormValues } from '../../../ui/form.js';
import { Notice } from '../../../ui/notice.js';
import { Loaded } from '../../../ui/states.js';
import { PanelOf } from '../../demo/building.js';
import { devicesOn, LIVE_EVERY_MS, pointText } from '../fieldbus/devices.js';
import { TypedSoFar } from '../fieldbus/typed-so-far.js';
import { channelsOf, sibling, suits, type Channels } from './channels.js';
import { SwitchFinder } from './switch-finder.js';

interface Props {
  settings: SiteSettings;
  id: string;
}

type Picker = (role: Role, name: string, place?: number) => void;

/** `output` and `follow` are not here: they belong to control, and matching switches nothing. */
const MAIN_ROLES: Role[] = ['current', 'temperature', 'demand'];
const MORE_ROLES: Role[] = [
  'voltage',
  'power',
  'energy',
  'ambient',
  'moisture',
  'leakage',
  'insulationResistance',
  'trip',
  'controllerAlarm',
];
const METER_ROLES: Role[] = ['voltage', 'power', 'energy'];
const WIRINGS: Choice[] = [
  ['', 'One phase'],
  ['star', 'Three phases, star'],
  ['star-no-neutral', 'Three phases, star without neutral'],
  ['delta', 'Three phases, delta'],
];
/** Above this, one connection is read at a time. */
const MOST_DEVICES_AT_ONCE = 60;

export function circuitName(settings: SiteSettings, id: string): string {
  return textAt(settings, ['circuits', id, 'name']) ?? id;
}

export function boundTo({ settings, id }: Props, role: string): string[] {
  const written = [valueAt(settings, ['circuits', id, 'points', role])].flat();
  return written.filter((name) => typeof name === 'string');
}

function fieldName(role: Role, place: number): string {
  return place === 0 ? role : `${role}.${place}`;
}

function chosenFor(role: Role, values: FormValues): string[] {
  return Object.entries(values).flatMap(([name, value]) =>
    name.split('.')[0] === role && value ? [value] : [],
  );
}

/** One for each phase, or one more than there are sensors. */
function labelsOf(role: Role, values: FormValues, bound: string[]): string[] {
  const { label } = roleWords[role];
  const isByPhase = role === 'current' || METER_ROLES.includes(role);
  if (isByPhase && values.connection) return ['L1', 'L2', 'L3'].map((line) => `${label} ${line}`);
  const filled = Object.keys(values).filter((name) => name.split('.')[0] === role);
  const used = Math.max(0, ...filled.map((name) => Number(name.split('.')[1] ?? 0) + 1));
  const kept = isByPhase ? 1 : bound.length;
  const places = Math.max(1, kept, role === 'temperature' ? used + 1 : 0);
  return Array.from({ length: places }, (_, place) =>
    place === 0 ? label : `${label} ${place + 1}`,
  );
}

/** Where a channel that was found by switching goes: with three phases, to the next line. */
function freePlace(role: Role, values: FormValues): number {
  if (!values.connection || role === 'demand') return 0;
  return [0, 1, 2].find((place) => !values[fieldName(role, place)]) ?? 0;
}

/** A meter's current brings its voltage, power and energy along, unless those are a total or measured apart. */
function siblingFields(
  current: string,
  place: number,
  values: FormValues,
  channels: Channels,
): Record<string, string> {
  const isOfAMeter = (role: Role, name: string): boolean =>
    channels.has(name.replace(`.${role}`, '.current'));
  const following = METER_ROLES.filter((role) =>
    chosenFor(role, values).every((name) => isOfAMeter(role, name)),
  );
  return Object.fromEntries(
    following.map((role) => [fieldName(role, place), sibling(current, role, channels) ?? '']),
  );
}

function Fields({ channels, ...circuit }: Props & { channels: Channels }): VNode {
  const { settings, id } = circuit;
  const format = useFormat();
  // A list that changes while it is open cannot be picked from on a phone.
  const [atFirst] = useState(channels);
  const others = ({ usedBy }: ProbedPoint): string[] =>
    usedBy
      .filter((use) => use.circuit !== id)
      .map((use) =>
        use.circuit === null ? 'the alarm outputs' : circuitName(settings, use.circuit),
      );

  function hintFor(role: Role, name: string | undefined): string | undefined {
    const point = channels.get(name ?? '');
    if (!point) return undefined;
    const now =
      point.value === null
        ? `No reading: ${point.reason ?? ''}.`
        : `Now ${pointText(point, format)}.`;
    const [other] = others(point);
    if (other === undefined) return now;
    return `${now} Also used for ${other}${role === 'current' || role === 'power' ? ', so they will share one feed' : ''}.`;
  }

  function choicesFor(role: Role, kept: string[]): Choice[] {
    const offered = [...atFirst].filter(([, point]) => suits(role, point));
    const named = offered.map(([name, point]): Choice => [
      name,
      `${name} · ${pointText(point, format)}${others(point).length > 0 ? ' · in use' : ''}`,
    ]);
    const unread = [...new Set(kept)].filter((name) => !named.some(([value]) => value === name));
    return [['', 'None'], ...unread.map((name): Choice => [name, name]), ...named];
  }

  function fieldsOf(role: Role, values: FormValues, onChange: Picker): VNode[] {
    const bound = boundTo(circuit, role);
    const choices = choicesFor(role, bound);
    if (choices.length === 1 && role !== 'current') return [];
    return labelsOf(role, values, bound).map((label, place) => (
      <SelectField
        key={fieldName(role, place)}
        name={fieldName(role, place)}
        label={label}
        choices={choices}
        initial={bound[place]}
        hint={hintFor(role, values[fieldName(role, place)])}
        onChange={(name) => onChange(role, name, place)}
      />
    ));
  }

  return (
    <TypedSoFar>
      {(values, fill) => {
        const pick: Picker = (role, name, place = freePlace(role, values)) => {
          const siblings = role === 'current' ? siblingFields(name, place, values, channels) : {};
          fill({ ...siblings, [fieldName(role, place)]: name });
        };
        const more = MORE_ROLES.flatMap((role) => chosenFor(role, values));
        return (
          <>
            <SwitchFinder channels={channels} onPick={pick} />
            <PanelOf circuit={id} />
            <SelectField
              name="connection"
              label="Wiring"
              choices={WIRINGS}
              initial={textAt(settings, ['circuits', id, 'connection'])}
            />
            {MAIN_ROLES.map((role) => fieldsOf(role, values, pick))}
            <details>
              <summary>Voltage, power and more ({more.length} chosen)</summary>
              <div class="stack">{MORE_ROLES.map((role) => fieldsOf(role, values, pick))}</div>
            </details>
          </>
        );
      }}
    </TypedSoFar>
  );
}

function LiveFields({ buses, ...circuit }: Props & { buses: string[] }): VNode {
  const read = (bus: string): Promise<ProbedDevice[]> => api('GET', path`buses/${bus}/points`);
  async function load(): Promise<{ channels: Channels; silent: string[] }> {
    const devices = (await Promise.all(buses.map(read))).flat();
    return {
      channels: channelsOf(devices),
      silent: devices.filter(({ online }) => !online).map(({ id }) => id),
    };
  }
  const resource = useLoaded(buses.join(), load, { refreshMs: LIVE_EVERY_MS });
  return (
    <Loaded resource={resource}>
      {({ channels, silent }) => (
        <>
          {silent.length > 0 && <Notice tone="unknown">No answer from {silent.join(', ')}.</Notice>}
          <Fields key="fields" {...circuit} channels={channels} />
          <input type="hidden" name="loaded" value="true" />
        </>
      )}
    </Loaded>
  );
}

function ChooseBus(circuit: Props): VNode {
  const { settings } = circuit;
  const all = idsAt(settings, ['buses']).filter((bus) => devicesOn(settings, bus).length > 0);
  const device = MAIN_ROLES.flatMap((role) => boundTo(circuit, role))[0]?.split('.')[0];
  const [bus, setBus] = useState(
    textAt(settings, ['devices', device ?? '', 'bus']) ?? all[0] ?? '',
  );
  if (idsAt(settings, ['devices']).length <= MOST_DEVICES_AT_ONCE)
    return <LiveFields {...circuit} buses={all} />;
  return (
    <>
      <SelectField
        name="bus"
        label="Channels on"
        choices={all.map((each) => [each, each])}
        initial={bus}
        onChange={setBus}
      />
      <LiveFields key={bus} {...circuit} buses={[bus]} />
    </>
  );
}

export function matchCircuit(settings: SiteSettings, id: string): void {
  const at = ['circuits', id];
  function edits(values: FormValues): Edit[] {
    if (!values.loaded) throw new ApiError('The channels have not been read yet.');
    const points = [...MAIN_ROLES, ...MORE_ROLES].map((role) => {
      const names = chosenFor(role, values);
      return { path: [...at, 'points', role], value: names.length > 1 ? names : names[0] };
    });
    return [{ path: [...at, 'connection'], value: values.connection }, ...points];
  }
  editInDialog(`Match ${circuitName(settings, id)}`, {
    settings,
    at,
    edits,
    fieldOf: (key) => /^points\.(\w+)/.exec(key)?.[1],
    children: <ChooseBus settings={settings} id={id} />,
  });
}
