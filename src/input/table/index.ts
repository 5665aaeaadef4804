export type { TableLimits } from './grid.js';
export { foldName, type Column, type ColumnSpec, type ColumnSpecs } from './header.js';
export { tableOptionFields, type TableOptions } from './options.js';
export type { TableProblem } from './problem.js';
export { readTable, SHEET_LIMITS } from './read.js';
export type { Table } from './table.js';
export {
  readDates,
  readFlags,
  readMeasurements,
  readNumbers,
  readTimes,
  type Measurement,
  type NumberFormat,
} from './values.js';
