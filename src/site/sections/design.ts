// The design keys of the site file. Their schemas are in src/design, because sizing shares them.
export {
  circuitDesignFields,
  toCircuitDesign,
  type CircuitDesignFields,
  type CircuitDesignShape,
} from '../../design/input/circuit.js';
export {
  buildCatalogue,
  customCablesSchema,
  standInCables,
} from '../../design/input/custom-cables.js';
export { toZoneDesign, zoneDesignFields, type ZoneDesignFields } from '../../design/input/zone.js';
