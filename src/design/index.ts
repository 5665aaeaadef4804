export type { CableType, ConstantWattageCable, SelfLimitingCable } from './catalogue/cable-type.js';
export { builtInCatalogue, createCatalogue, type Catalogue } from './catalogue/catalogue.js';
export { listCatalogue, type CatalogueListing, type ListedCable } from './catalogue/listing.js';
export { checkCircuit, checkZone, type CircuitCheck, type ZoneCheck } from './check.js';
export { floorConductanceWPerM2K, pipeConductanceWPerMK } from './heat-loss.js';
export { readCircuitDesign, readInstallation, readZoneDesign } from './input/read.js';
export { designKinds, type DesignKind, type DesignRequest } from './input/request.js';
export {
  expectedCurrentA,
  expectedPowerW,
  type Load,
  type LoadSource,
  type Paperwork,
} from './load.js';
export {
  applications,
  type Application,
  type CircuitDesign,
  type DescribedCable,
  type Finding,
  type Installation,
  type InstalledCable,
  type Insulation,
  type PipeSegment,
  type Severity,
  type ZoneDesign,
} from './model.js';
export type { OperatingPoint } from './output.js';
export type { CheckOptions } from './rules/review.js';
export type {
  DesignOption,
  DesignResult,
  Material,
  ProposedCircuit,
  SegmentLayout,
} from './sizing/result.js';
export { sizeInstallation } from './sizing/size.js';
export type { SizingOptions } from './sizing/task.js';
