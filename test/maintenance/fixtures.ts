import { parseInput } from '../../src/input/validate.js';
import { inspectionSchema, toInspection } from '../../src/maintenance/inspection-input.js';
import { exampleSiteData, siteFrom } from '../support/site.js';

export const site = siteFrom();

/** A site whose data `change` has altered. */
export function siteWith(change) {
  const data = exampleSiteData();
  change(data);
  return siteFrom(data);
}

export function inspection(fields) {
  const given = { circuit: 'pipe', date: '2025-10-14', insulationResistance: 1500, ...fields };
  return toInspection(parseInput(inspectionSchema, given), site, '2099-01-01');
}

/** One inspection each October, the last in 2025. An entry is the MΩ, or all the fields. */
export function autumns(readings) {
  return readings.map((reading, index) =>
    inspection({
      date: `${2026 - readings.length + index}-10-14`,
      ...(typeof reading === 'object' ? reading : { insulationResistance: reading }),
    }),
  );
}

export const sheetOf = (text, options = {}) => ({
  file: 'sheet.csv',
  bytes: Buffer.from(text),
  options,
});
