import { extname } from 'node:path';
import { z } from 'zod';
import { errorCode, errorMessage, InputError } from '../../input/problems.js';
import { parseInput } from '../../input/validate.js';
import { reportFormats, type ReportKind } from '../../maintenance/model.js';
import { makeReport, reportOptionFields } from '../../service/maintenance/reports.js';
import { replaceFile } from '../../store/files.js';
import { printJson } from '../options.js';
import { hasStore, withRecords, type RecordOptions } from './records.js';

export interface ReportOptions extends RecordOptions {
  out: string;
}

export async function writeReport(kind: ReportKind, options: ReportOptions): Promise<void> {
  const { out: file, data } = options;
  const ending = extname(file).slice(1).toLowerCase().replace(/^htm$/, 'html');
  const format = reportFormats.find((each) => each === ending);
  if (!format) throw new InputError([{ file, message: 'must end in .pdf, .html or .csv' }]);
  const request = { kind, ...parseInput(z.object(reportOptionFields), { ...options, format }) };

  const report = await withRecords(options, 'read', (records) => makeReport(records, request));
  try {
    replaceFile(file, report.content, 0o666);
  } catch (error) {
    const cause = errorCode(error) === 'ENOENT' ? 'no such folder' : errorMessage(error);
    throw new InputError([{ file, message: `cannot be written: ${cause}` }]);
  }
  if (!hasStore(data))
    console.error(`"${data}" holds no data, so the report has none. See --data.`);
  if (options.json) printJson({ report: kind, file, summary: report.summary });
  else console.log(`${report.summary}\nWrote ${file}.`);
}
