// The bill of materials of a plan.
import { applicationOf } from '../../applications/index.js';
import { formatQuantity, type UnitSystem } from '../../units/format.js';
import { round, roundUp, sum } from '../arithmetic.js';
import { accessories, type Accessory } from '../catalogue/accessories.js';
import { RCD_RATING_MA } from '../limits.js';
import type { CircuitDesign, PipeSegment } from '../model.js';
import type { Plan } from './plan.js';
import type { Material } from './result.js';

const LABEL_EVERY_M = 5;
const STRAP_EVERY_M = 1;

/** Assumed: the US guide gives no distance between the straps that hold a cable. */
const US_STRAP_EVERY_M = 0.3048;

const BAND_M_PER_M2 = { floor: 1, doorway: 4 };

/** So many pieces of something, or so many metres of what comes in packs. */
type Need = readonly [what: Accessory & { byTheMetre?: boolean }, amount: number];

const pipeLengthM = (segment: PipeSegment): number => segment.lengthM ?? 0;

function kits({
  cable: { type },
  pipe,
  connections = 1,
  placement,
  application,
}: CircuitDesign): Need[] {
  const tees = sum(pipe, (segment) => segment.tees);
  const entersPipe = placement === 'in-pipe' && applicationOf({ application }).canBurst;
  const fitting: Need = [accessories.pipeFitting, entersPipe ? 1 : 0];
  if (!type.kits) return [fitting];
  if (type.kits === 'connecto') {
    const { connectoS, connectoT, junctionBox } = accessories;
    return [
      [connectoS, connections],
      [connectoT, tees],
      [junctionBox, 1],
    ];
  }
  const rscc = type.kits === 'rscc';
  return [
    [rscc ? accessories.usConnection : { name: 'Connection kit' }, connections],
    [{ name: 'Tee splice kit' }, tees],
    [rscc ? accessories.usEndSeal : { name: 'End seal kit' }, connections + tees],
    fitting,
  ];
}

function pipeFixings({ cable, pipe, placement }: CircuitDesign): Need[] {
  if (placement === 'in-pipe') return [];
  const strapsM = (everyM: number): number =>
    sum(
      pipe,
      (segment) => (pipeLengthM(segment) / everyM) * Math.PI * (segment.outerDiameterM ?? 0),
    );
  const plastic = pipe.filter((segment) => segment.material === 'plastic');
  const onPlasticM = sum(plastic, (segment) => pipeLengthM(segment) * (segment.lines ?? 1));
  if (cable.type.kits === 'rscc') {
    const { usGlassTape, usAluminumTape } = accessories;
    return [
      [usGlassTape, strapsM(US_STRAP_EVERY_M)],
      [usAluminumTape, onPlasticM],
    ];
  }
  // Tape covers the whole cable, and on plastic it lies under the cable too.
  return [[accessories.aluminiumTape, cable.lengthM + onPlasticM + strapsM(STRAP_EVERY_M)]];
}

function fixings(design: CircuitDesign): Need[] {
  const { cable, doorway, frame } = design;
  if (applicationOf(design).canHeave) return [[accessories.floorSensor, 1]];
  if (doorway) {
    const areaM2 = (doorway.widthM ?? 0) * (doorway.depthM ?? 0);
    return [[accessories.fixingBand, areaM2 * BAND_M_PER_M2.doorway]];
  }
  if (frame?.part === 'slide-bar') return [[accessories.fixingBand, frame.lengthM ?? 0]];
  return frame ? [[accessories.aluminiumTape, cable.lengthM]] : pipeFixings(design);
}

function switchgear({ thermostat, breakerA, breakerCurve = 'C' }: CircuitDesign): Need[] {
  const name = thermostat?.type ? `Thermostat ${thermostat.type.name}` : 'Thermostat with a sensor';
  return [
    [{ name }, thermostat?.fitted ? 1 : 0],
    [{ name: 'Contactor' }, thermostat?.contactor ? 1 : 0],
    [{ name: `Breaker ${breakerCurve}${breakerA ?? ''}` }, 1],
    [{ name: `RCD ${RCD_RATING_MA} mA` }, 1],
  ];
}

function cable({ cable: { type, lengthM } }: CircuitDesign, units: UnitSystem): Need {
  if (type.kits) return [{ name: type.name, byTheMetre: true }, lengthM];
  const listed = type.technology === 'self-limiting' || type.lengths;
  const description = `${formatQuantity(lengthM, 'm', units)}${listed ? '' : ' or the next longer that is sold'}`;
  return [{ name: type.name, description }, 1];
}

function toMaterial([what, amount]: Need): Material {
  const { name, description, article, packM, byTheMetre } = what;
  const item = description ? `${name}, ${description}` : name;
  if (byTheMetre) return { item, quantity: round(amount), unit: 'm' };
  return { item, quantity: roundUp(amount / (packM ?? 1)), unit: 'pcs', article };
}

export function billOfMaterials({ circuits, zones = [] }: Plan, units: UnitSystem): Material[] {
  const designs = circuits.map(({ design }) => design);
  const pipeM = sum(designs, ({ pipe }) => sum(pipe, pipeLengthM));
  const floorM2 = sum(zones, ({ design }) => design.areaM2 ?? 0);
  const needs: Need[] = [
    ...designs.map((design) => cable(design, units)),
    ...designs.flatMap(kits),
    ...designs.flatMap(fixings),
    [accessories.fixingBand, floorM2 * BAND_M_PER_M2.floor],
    [{ name: 'Warning label' }, pipeM / LABEL_EVERY_M],
    ...designs.flatMap(switchgear),
    [{ name: 'Light and sounder for the reserve alarm' }, Math.min(zones.length, 1)],
  ];
  const totals = new Map<string, Need>();
  for (const [what, amount] of needs.filter(([, amount]) => amount > 0)) {
    const key = `${what.name} ${what.description ?? ''}`;
    totals.set(key, [what, amount + (totals.get(key)?.[1] ?? 0)]);
  }
  return [...totals.values()].map(toMaterial);
}
