import { z } from 'zod';
import { applications } from '../../design/model.js';
import { text } from '../../input/fields.js';
import { SHEET_LIMITS, tableOptionFields } from '../../input/table/index.js';
import { planCircuitImport } from '../../maintenance/import/circuit-import.js';
import type { CircuitImport } from '../../maintenance/model.js';
import { addAudit } from '../../store/audit.js';
import { plural } from '../../units/plural.js';
import { route } from '../http/route.js';

/** The service reads an upload between two polls. The command line takes longer sheets. */
const limits = { ...SHEET_LIMITS, maxRows: 12_000 };

const uploadFields = {
  dryRun: z.stringbool().default(false),
  /** What messages call the file. */
  name: text().default('upload'),
  ...tableOptionFields,
};

export const routes = [
  route({
    method: 'post',
    path: '/api/v1/imports/inspections',
    role: 'operator',
    summary: 'Import inspections from CSV or xlsx. dryRun=true gives a preview',
    returns: '{dryRun, imported, skipped, records, notes}. 400 lists every bad cell.',
    upload: true,
    maxBytes: limits.maxBytes,
    query: z.strictObject(uploadFields),
    handle({ service, file, actor, query: { dryRun, name, ...options } }) {
      const sheet = { file: name, bytes: file, options, limits };
      return service.maintenance.logbook.importSheet(sheet, actor.name, dryRun);
    },
  }),
  route({
    method: 'post',
    path: '/api/v1/imports/circuits',
    role: 'admin',
    summary: 'Add the circuits of a schedule to the site file. dryRun=true gives a preview',
    returns: '{dryRun, imported, skipped, circuits, yaml, notes}. 400 lists every bad cell.',
    upload: true,
    maxBytes: limits.maxBytes,
    query: z.strictObject({ ...uploadFields, application: z.enum(applications).optional() }),
    async handle({ host, service, file, actor, query }): Promise<CircuitImport> {
      const { dryRun, name, application, ...options } = query;
      const { store, clock, site } = service.context;
      const siteFile = host.siteFile.view();
      const { text, result } = await planCircuitImport({
        sheet: { file: name, bytes: file, options, limits },
        site,
        siteFile,
        problemsIn: (edited) => host.siteFile.problemsIn(edited),
        application,
      });
      if (!dryRun && result.imported > 0) {
        await host.siteFile.replace(text, siteFile.revision);
        const entry = { actor: actor.name, action: 'circuits-imported', subject: site.id };
        const detail = plural(result.imported, 'circuit');
        store.tryWrite(() => addAudit(store, { ...entry, detail, timeMs: clock.now().timeMs }));
      }
      return { dryRun, ...result };
    },
  }),
];
