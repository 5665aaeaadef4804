export type { CableType, ConstantWattageCable, SelfLimitingCable } from './catalogue/cable-type.js';
export { builtInCatalogue, createCatalogue, type Catalogue } from './catalogue/catalogue.js';
export { floorConductanceWPerM2K, pipeConductanceWPerMK } from './heat-loss.js';
export {
  applications,
  type Application,
  type CircuitDesign,
  type Finding,
  type InstalledCable,
  type Insulation,
  type PipeSegment,
  type Severity,
  type ZoneDesign,
} from './model.js';
export { expectedCurrentA, expectedPowerW, type OperatingPoint } from './output.js';
