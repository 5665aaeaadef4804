import { z } from 'zod';
import { applications } from '../../design/model.js';
import { text } from '../../input/fields.js';
import {
  askForField,
  askForParameter,
  SHEET_LIMITS,
  tableOptionFields,
} from '../../input/table/index.js';
import {
  planCircuitImport,
  previewSchedule,
  type CircuitImportRequest,
} from '../../maintenance/import/circuit-import.js';
import { dayField } from '../../maintenance/import/inspection-dates.js';
import type { Sheet } from '../../maintenance/import/sheet.js';
import type { CircuitImport } from '../../maintenance/model.js';
import { addAudit } from '../../store/audit.js';
import { plural } from '../../units/plural.js';
import type { Host } from '../host-parts.js';
import { route } from '../http/route.js';
import type { SiteFileView } from '../site-file.js';

/** The service reads an upload between two polls. The command line takes longer sheets. */
const limits = { ...SHEET_LIMITS, maxRows: 12_000 };

const uploadQuery = z.strictObject({
  dryRun: z.stringbool().default(false),
  skipBadRows: z.stringbool().default(false),
  /** What messages call the file. */
  name: text().default('upload'),
  /** Whether messages name an option as a parameter, or as a field of the dashboard's form. */
  wording: z.enum(['parameters', 'form']).default('parameters'),
  ...tableOptionFields,
});

function sheetOf(bytes: Buffer, query: z.output<typeof uploadQuery>): Sheet {
  const ask = query.wording === 'form' ? askForField : askForParameter;
  return { file: query.name, bytes, options: query, limits, ask };
}

let lastUpload: Promise<unknown> = Promise.resolve();

/** Whoever lost an answer asks again, and must not overtake the import that it belonged to. */
function inTurn<T>(work: () => Promise<T>): Promise<T> {
  const result = lastUpload.then(work);
  lastUpload = result.catch(() => undefined);
  return result;
}

const scheduleQuery = uploadQuery.extend({ application: z.enum(applications).optional() });

function scheduleRequest(
  host: Host,
  bytes: Buffer,
  query: z.output<typeof scheduleQuery>,
): CircuitImportRequest & { siteFile: SiteFileView } {
  return {
    sheet: sheetOf(bytes, query),
    site: host.running.service.context.site,
    siteFile: host.siteFile.view(),
    problemsIn: (edited) => host.siteFile.check(edited).problems,
    application: query.application,
  };
}

async function importCircuits(
  host: Host,
  request: ReturnType<typeof scheduleRequest>,
  dryRun: boolean,
  by: string,
): Promise<CircuitImport> {
  const { site, siteFile } = request;
  const { text, result } = await planCircuitImport(request);
  if (!dryRun && result.imported > 0) {
    await host.siteFile.replace(text, siteFile.revision, by);
    const { store, clock } = host.running.service.context;
    const entry = { actor: by, action: 'circuits-imported', subject: site.id };
    const detail = plural(result.imported, 'circuit');
    store.tryWrite(() => addAudit(store, { ...entry, detail, timeMs: clock.now().timeMs }));
  }
  return { dryRun, ...result };
}

export const routes = [
  route({
    method: 'post',
    path: '/api/v1/imports/inspections',
    role: 'operator',
    summary: 'Import inspections from CSV or xlsx. dryRun=true gives a preview',
    returns:
      '{dryRun, imported, skipped, withdrawn, leftOut, records, notes, problems}. 400 lists every bad cell.',
    upload: true,
    maxBytes: limits.maxBytes,
    query: uploadQuery.extend({ day: dayField }),
    handle: ({ host, file, actor, query }) =>
      inTurn(() => {
        const { logbook } = host.running.service.maintenance;
        return logbook.importSheet(sheetOf(file, query), actor.name, query.dryRun);
      }),
  }),
  route({
    method: 'post',
    path: '/api/v1/imports/circuits',
    role: 'admin',
    summary: 'Add the circuits of a schedule to the site file. dryRun=true gives a preview',
    returns:
      '{dryRun, imported, skipped, leftOut, circuits, yaml, notes, problems}. 400 lists every bad cell.',
    upload: true,
    maxBytes: limits.maxBytes,
    query: scheduleQuery,
    handle: ({ host, file, actor, query }) =>
      inTurn(() =>
        importCircuits(host, scheduleRequest(host, file, query), query.dryRun, actor.name),
      ),
  }),
  route({
    method: 'post',
    path: '/api/v1/imports/circuits/preview',
    role: 'admin',
    summary: 'Read a schedule for review, and change nothing',
    returns: '{circuits, notes, needsOption}: every row, with its guesses, mistakes and changes.',
    upload: true,
    maxBytes: limits.maxBytes,
    query: scheduleQuery,
    handle: ({ host, file, query }) =>
      inTurn(() => previewSchedule(scheduleRequest(host, file, query))),
  }),
];
