import type { VNode } from 'preact';
import { applicationOf } from '../../../../../src/applications/index.js';
import type { Application, Edit, SiteSettings } from '../../../api/types.js';
import { fieldEdits, freeId, idsAt, textAt } from '../../../site-edit/settings.js';
import { confirmEdits, editInDialog } from '../../../site-edit/site-form.js';
import { Button } from '../../../ui/button.js';
import { Card } from '../../../ui/card.js';
import { SelectField, TextField, type Choice } from '../../../ui/fields.js';
import type { FormValues } from '../../../ui/form.js';
import { Notice } from '../../../ui/notice.js';
import { Row, Rows } from '../rows.js';
import { circuitName } from './match-form.js';

const DUTIES = ['main', 'reserve'];

/** The circuits that belong in a zone, and are in none but perhaps `zone`. */
function freeFloors(settings: SiteSettings, zone?: string): string[] {
  const others = idsAt(settings, ['zones']).filter((id) => id !== zone);
  const taken = new Set(
    others.flatMap((id) => DUTIES.map((duty) => textAt(settings, ['zones', id, duty]))),
  );
  return idsAt(settings, ['circuits']).filter((id) => {
    const application = textAt(settings, ['circuits', id, 'application']) as Application;
    return !taken.has(id) && applicationOf({ application }).design.needsZone;
  });
}

function editZone(settings: SiteSettings, id?: string): void {
  const written = (key: string): string | undefined =>
    id === undefined ? undefined : textAt(settings, ['zones', id, ...key.split('.')]);
  const taken = [...idsAt(settings, ['zones']), ...idsAt(settings, ['circuits'])];
  const at = (values: FormValues): string[] => [
    'zones',
    id ?? freeId(values.name ?? '', taken, 'zone'),
  ];
  const offered = new Set([
    ...freeFloors(settings, id),
    ...DUTIES.flatMap((duty) => written(duty) ?? []),
  ]);
  const circuits = [...offered].map((circuit): Choice => [circuit, circuitName(settings, circuit)]);
  // The site file has a thickness alone, or one with its material.
  const insulation =
    written('insulation.thickness') === undefined ? 'insulation' : 'insulation.thickness';
  const keys = ['name', ...DUTIES, 'area', 'roomTemperature', insulation];
  editInDialog(id === undefined ? 'New zone' : `Zone ${written('name') ?? id}`, {
    settings,
    at,
    edits: (values): Edit[] => fieldEdits(at(values), keys, values),
    fieldOf: (key) => (key.startsWith('insulation') ? insulation : undefined),
    children: (
      <>
        <TextField
          name="name"
          label="Name"
          placeholder="Freezer 1"
          required={id === undefined}
          initial={written('name')}
        />
        <SelectField
          name="main"
          label="Main circuit"
          required
          choices={[['', 'Choose'], ...circuits]}
          initial={written('main')}
        />
        <SelectField
          name="reserve"
          label="Reserve circuit"
          choices={[['', 'None'], ...circuits]}
          initial={written('reserve')}
        />
        <p class="hint">The rest lets the design be checked. Leave out what you do not know.</p>
        <div class="fields">
          <TextField name="area" label="Area" placeholder="46 m2" initial={written('area')} />
          <TextField
            name="roomTemperature"
            label="Room temperature"
            placeholder="-25 °C"
            initial={written('roomTemperature')}
          />
          <TextField
            name={insulation}
            label="Floor insulation"
            placeholder="200 mm"
            initial={written(insulation)}
          />
        </div>
      </>
    ),
  });
}

/** Only for a site that has cold-store floors. */
export function Zones({ settings }: { settings: SiteSettings }): VNode | null {
  const zones = idsAt(settings, ['zones']);
  const loose = freeFloors(settings);
  if (zones.length + loose.length === 0) return null;
  const nameOf = (id: string): string => textAt(settings, ['zones', id, 'name']) ?? id;
  const onDuty = (id: string, duty: string): string => {
    const circuit = textAt(settings, ['zones', id, duty]);
    return circuit === undefined ? 'none' : circuitName(settings, circuit);
  };
  const actions = (id: string): VNode => (
    <>
      <Button label={`Change ${nameOf(id)}`} onClick={() => editZone(settings, id)}>
        Change
      </Button>
      <Button
        kind="quiet"
        label={`Remove ${nameOf(id)}`}
        onClick={() =>
          confirmEdits(`Remove ${nameOf(id)}`, { settings, edits: [{ path: ['zones', id] }] })
        }
      >
        Remove
      </Button>
    </>
  );
  return (
    <Card
      title="Floor zones"
      hint="A zone is one cold-store floor, with its main circuit and its reserve."
      actions={
        loose.length > 0 && (
          <Button icon="plus" onClick={() => editZone(settings)}>
            Add a zone
          </Button>
        )
      }
    >
      {loose.length > 0 && (
        <Notice tone="low">
          In no zone yet: {loose.map((id) => circuitName(settings, id)).join('; ')}.
        </Notice>
      )}
      <Rows label="Floor zones" items={zones}>
        {(id) => (
          <Row
            key={id}
            title={nameOf(id)}
            hint={`Main: ${onDuty(id, 'main')} · Reserve: ${onDuty(id, 'reserve')}`}
          >
            {actions(id)}
          </Row>
        )}
      </Rows>
    </Card>
  );
}
