// The library: design checks and sizing, and the site file.
export * from './design/index.js';
export { InputError, type Problem } from './input/problems.js';
export { loadSite, parseSite } from './site/load.js';
export type { Circuit, Site, Zone } from './site/model.js';
