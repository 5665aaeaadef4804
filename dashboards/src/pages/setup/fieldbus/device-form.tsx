import type { VNode } from 'preact';
import type { Edit, ProfileView, SiteSettings, Suggestion } from '../../../api/types.js';
import { useResource } from '../../../api/use-resource.js';
import { wordsOf } from '../../../format/text.js';
import { freeId, idsAt, textAt, valueAt } from '../../../site-edit/settings.js';
import { confirmEdits, editInDialog } from '../../../site-edit/site-form.js';
import { Button } from '../../../ui/button.js';
import { SelectField, TextField, type Choice } from '../../../ui/fields.js';
import type { FormValues } from '../../../ui/form.js';
import { Loaded } from '../../../ui/states.js';
import { Row, Rows } from '../rows.js';
import { numberOrText, usualName } from './devices.js';
import { LiveValues } from './live-values.js';
import { describePoints } from './point-form.js';
import { TypedSoFar } from './typed-so-far.js';

export interface DeviceChoice {
  settings: SiteSettings;
  bus: string;
  /** Left out for a new device. */
  id?: string;
  unit?: number;
  suggestions?: readonly Suggestion[];
}

const PARAMETER = 'parameters.';

/** Only what the values single out is chosen for a person. */
export function sureSuggestion(
  suggestions: readonly Suggestion[] | null | undefined,
): Suggestion | undefined {
  const [best] = suggestions ?? [];
  return best && best.certainty !== 'possible' && !best.tied ? best : undefined;
}

function parametersOf(values: FormValues): Record<string, string | undefined> | undefined {
  const given = Object.entries(values).filter(([name]) => name.startsWith(PARAMETER));
  if (given.length === 0) return undefined;
  return Object.fromEntries(given.map(([name, value]) => [name.slice(PARAMETER.length), value]));
}

function ParameterField(props: {
  parameter: ProfileView['parameters'][number];
  initial: string | undefined;
}): VNode {
  const { name, description, choices, default: usual } = props.parameter;
  const field = {
    name: PARAMETER + name,
    label: wordsOf(name),
    hint: description,
    required: usual === undefined,
    initial: props.initial,
  };
  if (!choices) return <TextField {...field} placeholder={usual?.toString()} />;
  const unset: Choice = ['', usual === undefined ? 'Choose' : `As usual (${usual})`];
  return (
    <SelectField
      {...field}
      choices={[unset, ...choices.map((one): Choice => [String(one), String(one)])]}
    />
  );
}

function OwnPoints({ settings, id }: { settings: SiteSettings; id: string }): VNode {
  const path = ['devices', id, 'points'];
  return (
    <Rows label="Its own points" items={idsAt(settings, path)}>
      {(name) => (
        <Row key={name} title={name}>
          <Button
            kind="quiet"
            label={`Remove ${name}`}
            onClick={() =>
              confirmEdits(`Remove ${name}`, { settings, edits: [{ path: [...path, name] }] })
            }
          >
            Remove
          </Button>
        </Row>
      )}
    </Rows>
  );
}

function Fields({
  settings,
  bus,
  id,
  unit,
  suggestions = [],
  profiles,
}: DeviceChoice & { profiles: ProfileView[] }): VNode {
  const saved = (key: string): unknown =>
    id === undefined ? undefined : valueAt(settings, ['devices', id, key]);
  const written = (...keys: string[]): string | undefined =>
    id === undefined ? undefined : textAt(settings, ['devices', id, ...keys]);
  const suggested = suggestions.map(({ profile, name }): Choice => [profile, `${name} (fits)`]);
  const others = profiles.filter((each) => !suggestions.some(({ profile }) => profile === each.id));
  const hasPoints = saved('points') !== undefined;
  const choices: Choice[] = [
    ['', hasPoints ? 'None: only its own points' : 'Choose'],
    ...suggested,
    ...others.map((each): Choice => [each.id, each.name]),
  ];

  function modelFields(values: FormValues): VNode {
    const profile = profiles.find((each) => each.id === values.profile);
    const settled = suggestions.find((each) => each.profile === values.profile)?.parameters;
    const isSaved = values.profile === written('profile');
    const isWhole = (profile?.parameters ?? []).every(
      (each) => each.default !== undefined || values[PARAMETER + each.name],
    );
    const device = {
      unit: values.unit,
      profile: values.profile,
      parameters: parametersOf(values),
      limits: saved('limits'),
      points: saved('points'),
    };
    return (
      <>
        {profile?.parameters.map((parameter) => (
          <ParameterField
            key={`${profile.id} ${parameter.name}`}
            parameter={parameter}
            initial={
              isSaved
                ? written('parameters', parameter.name)
                : settled?.[parameter.name]?.toString()
            }
          />
        ))}
        {values.unit && (profile ?? hasPoints) && isWhole && (
          <LiveValues bus={bus} device={device} />
        )}
        {profile && <p class="hint">{[profile.source, ...profile.notes].join(' ')}</p>}
        {!profile && id === undefined && (
          <div class="actions">
            <Button
              onClick={() =>
                describePoints({ settings, bus, unit: values.unit, name: values.name })
              }
            >
              It is not in the list
            </Button>
          </div>
        )}
      </>
    );
  }

  return (
    <TypedSoFar>
      {(values) => (
        <>
          <div class="fields">
            {id === undefined && (
              <TextField
                name="name"
                label="Name"
                required
                initial={unit === undefined ? undefined : usualName(bus, unit)}
              />
            )}
            <TextField
              name="unit"
              label="Unit number"
              required
              initial={written('unit') ?? unit?.toString()}
            />
          </div>
          <SelectField
            name="profile"
            label="Model"
            required={!hasPoints}
            choices={choices}
            initial={written('profile') ?? sureSuggestion(suggestions)?.profile}
          />
          {modelFields(values)}
          {id !== undefined && hasPoints && <OwnPoints settings={settings} id={id} />}
        </>
      )}
    </TypedSoFar>
  );
}

function LoadedFields(choice: DeviceChoice): VNode {
  const resource = useResource<ProfileView[]>('profiles');
  return (
    <Loaded resource={resource}>{(profiles) => <Fields {...choice} profiles={profiles} />}</Loaded>
  );
}

export function editDevice(choice: DeviceChoice): void {
  const { settings, bus, id } = choice;
  const at = (values: FormValues): string[] => [
    'devices',
    id ?? freeId(values.name ?? '', idsAt(settings, ['devices']), 'device'),
  ];
  function edits(values: FormValues): Edit[] {
    // Until the models have loaded there are no fields, and that must not empty the device.
    if (values.unit === undefined) return [];
    const given = Object.entries(parametersOf(values) ?? {}).map(
      ([name, value]) => [name, numberOrText(value)] as const,
    );
    const parameters = given.length > 0 ? Object.fromEntries(given) : undefined;
    const entry = { bus, unit: numberOrText(values.unit), profile: values.profile, parameters };
    return Object.entries(entry).map(([key, value]) => ({ path: [...at(values), key], value }));
  }
  editInDialog(id === undefined ? 'New device' : `Device ${id}`, {
    settings,
    at,
    edits,
    children: <LoadedFields {...choice} />,
  });
}
