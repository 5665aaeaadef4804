import { z } from 'zod';
import type { Catalogue } from '../../design/index.js';
import { loadOf } from '../../design/load.js';
import { waiversField } from '../../design/waivers.js';
import { quantity, text } from '../../input/fields.js';
import { validate, type Validated } from '../../input/validate.js';
import type { Circuit, Site } from '../model.js';
import type { SiteNames } from '../names.js';
import { circuitAlarmsSchema } from './alarms.js';
import { circuitControlSchema } from './control.js';
import { circuitDesignFields, toCircuitDesign } from './design.js';
import { circuitDiagnosisSchema } from './diagnosis.js';
import { circuitMaintenanceSchema } from './maintenance.js';
import { phaseMistakes, pointsSchema } from './points.js';

/** The minimum of IEEE 515.1. The vendors' application manuals give none. */
const DEFAULT_INSULATION_LIMIT_MOHM = 20;

/** Gives a reader of one entry of `circuits`. Its mistakes have paths from that entry. */
export function circuitReader(
  names: SiteNames,
  catalogue: Catalogue,
  defaults: Pick<Site, 'voltageV' | 'units'>,
): (id: string, raw: unknown) => Validated<Circuit> {
  const schema = z.strictObject({
    name: text().optional(),
    location: text().optional(),
    panel: text().optional(),
    drawing: text().optional(),
    notes: text(2000).optional(),
    ...circuitDesignFields(catalogue),
    waivers: waiversField,
    insulationLimit: quantity('MΩ', { above: 0 }).optional(),
    points: pointsSchema(names),
    control: circuitControlSchema,
    diagnosis: circuitDiagnosisSchema,
    alarms: circuitAlarmsSchema,
    maintenance: circuitMaintenanceSchema,
  });

  return (id, raw) => {
    const parsed = validate(schema, raw);
    if (!parsed.ok) return parsed;
    const fields = parsed.value;
    const { design, mistakes } = toCircuitDesign(fields, defaults, []);
    mistakes.push(...phaseMistakes(fields.points, design.connection));
    if (mistakes.length > 0) return { ok: false, mistakes };

    const load = loadOf(design);
    const cableLimitMohm = load.insulationLimitMohm ?? DEFAULT_INSULATION_LIMIT_MOHM;
    const circuit: Circuit = {
      id,
      name: fields.name ?? id,
      location: fields.location,
      panel: fields.panel,
      drawing: fields.drawing,
      notes: fields.notes,
      design,
      waivers: fields.waivers,
      load,
      points: fields.points,
      insulationLimitMohm: fields.insulationLimit ?? cableLimitMohm,
      feed: undefined,
      zone: undefined,
      control: fields.control,
      diagnosis: fields.diagnosis,
      alarms: fields.alarms,
      maintenance: fields.maintenance,
    };
    return { ok: true, value: circuit };
  };
}
