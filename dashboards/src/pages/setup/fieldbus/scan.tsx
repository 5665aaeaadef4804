// Looking for devices on one connection, and taking those that answer into the site.
import type { VNode } from 'preact';
import { useEffect } from 'preact/hooks';
import { api, path } from '../../../api/client.js';
import type { Edit, FoundUnit, ScanView, SiteSettings } from '../../../api/types.js';
import { useResource } from '../../../api/use-resource.js';
import { capitalise, count } from '../../../format/text.js';
import { freeId, idsAt, textAt } from '../../../site-edit/settings.js';
import { confirmEdits } from '../../../site-edit/site-form.js';
import { Button } from '../../../ui/button.js';
import { FormButton } from '../../../ui/dialog.js';
import { TextField } from '../../../ui/fields.js';
import { Notice } from '../../../ui/notice.js';
import { Loaded } from '../../../ui/states.js';
import { Row, Rows } from '../rows.js';
import { editDevice, sureSuggestion } from './device-form.js';
import { devicesOn, usualName } from './devices.js';
import './fieldbus.css';

interface Props {
  settings: SiteSettings;
  bus: string;
}

const PROGRESS_EVERY_MS = 500;

function findingOf(
  { state, reason, suggestions }: FoundUnit,
  isRunning: boolean,
): [what: string, why: string] {
  if (state === 'garbled') return ['Unreadable', `${capitalise(reason ?? '')}.`];
  if (suggestions === null)
    return [isRunning ? 'Being looked at…' : 'Not looked at', 'It answers.'];
  const [best, second] = suggestions;
  if (!best || best.certainty === 'possible') {
    const names = suggestions.map(({ name }) => name).join('; ');
    return [
      'Not recognised',
      best
        ? `Read its label. These would fit: ${names}.`
        : 'No profile fits. Its points can be added by hand.',
    ];
  }
  if (best.tied)
    return [
      `${best.name}, or ${second?.name ?? 'another'}`,
      'Its values fit more than one model. Read its label.',
    ];
  return [
    best.name,
    best.certainty === 'identified'
      ? 'It says so itself.'
      : 'Judged by its values. Compare them with its display.',
  ];
}

function recognisedEdits({ settings, bus }: Props, units: FoundUnit[]): Edit[] {
  const taken = idsAt(settings, ['devices']);
  return units.flatMap(({ unit, suggestions }) => {
    const sure = sureSuggestion(suggestions);
    if (!sure || sure.open.length > 0) return [];
    const id = freeId(usualName(bus, unit), taken);
    taken.push(id);
    const parameters = Object.keys(sure.parameters).length > 0 ? sure.parameters : undefined;
    return [{ path: ['devices', id], value: { bus, unit, profile: sure.profile, parameters } }];
  });
}

function outcomeOf({ state, units, unitsTried, answersEveryUnit }: ScanView): string {
  if (answersEveryUnit)
    return 'This address answers for every unit number, so it is taken for one device. If it is a gateway, scan a range.';
  const answering = units.filter((unit) => unit.state === 'answers').length;
  const tally = `${answering} of ${count(unitsTried, 'unit')} answered.`;
  const advice =
    answering === 0
      ? ' Check the wiring (A and B may be swapped), the baud rate and parity, and the kind of connection.'
      : '';
  return `${state === 'stopped' ? 'Stopped' : 'Finished'}: ${tally}${advice}`;
}

function Findings({ scan, ...props }: Props & { scan: ScanView }): VNode {
  const { settings, bus } = props;
  const known = devicesOn(settings, bus).map((id) =>
    Number(textAt(settings, ['devices', id, 'unit'])),
  );
  const fresh = scan.units.filter(
    ({ unit, state }) => state !== 'missing' && !known.includes(unit),
  );
  const silent = scan.units.filter(
    ({ unit, state }) => state !== 'answers' && known.includes(unit),
  );
  const edits = recognisedEdits(props, fresh);
  return (
    <>
      {silent.map(({ unit, device, reason }) => (
        <Notice key={unit} tone="medium">
          {device ?? 'The device'} at unit {unit} did not answer: {reason}.
        </Notice>
      ))}
      <Rows label={`Found on ${bus}`} items={fresh}>
        {(found) => {
          const { unit, suggestions } = found;
          const [what, why] = findingOf(found, scan.state === 'running');
          return (
            <Row key={unit} title={`Unit ${unit}: ${what}`} hint={why}>
              <Button
                label={`Look and add: unit ${unit}`}
                onClick={() => editDevice({ ...props, unit, suggestions: suggestions ?? [] })}
              >
                Look and add
              </Button>
            </Row>
          );
        }}
      </Rows>
      {edits.length > 0 && (
        <div class="actions">
          <Button
            kind="primary"
            icon="plus"
            onClick={() => confirmEdits('Add the recognised devices', { settings, edits })}
          >
            Add {count(edits.length, 'recognised device')}
          </Button>
        </div>
      )}
    </>
  );
}

export function Scan(props: Props): VNode {
  const address = path`buses/${props.bus}/scan`;
  const resource = useResource<ScanView | null>(address);
  const { data, error, reload } = resource;
  const isRunning = data?.state === 'running';
  useEffect(() => {
    const timer = isRunning ? setTimeout(reload, PROGRESS_EVERY_MS) : undefined;
    return () => clearTimeout(timer);
  }, [data, error]);
  const start = (range: object): Promise<void> => api('POST', address, range).finally(reload);
  const isFirst = !data && devicesOn(props.settings, props.bus).length === 0;

  return (
    <Loaded resource={resource}>
      {(scan) => (
        <>
          <div class="actions">
            <Button
              kind={isFirst ? 'primary' : 'plain'}
              icon={isRunning ? 'close' : 'search'}
              onClick={() => (isRunning ? api('DELETE', address).finally(reload) : start({}))}
            >
              {isRunning ? 'Stop the scan' : 'Scan for devices'}
            </Button>
            <FormButton
              text="Scan a range"
              button={{ kind: 'quiet', disabled: isRunning }}
              title={`Scan a range on ${props.bus}`}
              submitLabel="Scan"
              onSubmit={start}
            >
              <div class="fields">
                <TextField name="from" label="First unit" required initial="1" />
                <TextField name="to" label="Last unit" required initial="32" />
              </div>
              <TextField name="timeout" label="Wait for each" placeholder="500 ms" />
            </FormButton>
            <Button kind="quiet" onClick={() => editDevice(props)}>
              Add by hand
            </Button>
          </div>
          {scan?.state === 'running' && (
            <div>
              <progress
                class="scan-progress"
                aria-label="Scan"
                max={scan.unitsToTry}
                value={scan.unitsTried}
              />
              <p class="hint">
                {scan.unitsTried} of {scan.unitsToTry} units asked. Stop once all your devices are
                listed.
              </p>
            </div>
          )}
          <div role="status">
            {scan?.state === 'failed' && (
              <Notice tone="critical">
                The scan failed: {scan.reason}.{' '}
                <a href="#/setup/connection">Check the connection</a>.
              </Notice>
            )}
            {(scan?.state === 'done' || scan?.state === 'stopped') && <p>{outcomeOf(scan)}</p>}
          </div>
          {scan && <Findings {...props} scan={scan} />}
        </>
      )}
    </Loaded>
  );
}
