import { surroundingsOf, type CircuitDescription, type ZoneDescription } from '../description.js';
import { Body } from './body.js';
import { Air, type Environment } from './environment.js';
import { Gutter } from './gutter.js';
import { Pavement } from './pavement.js';
import { pipeContents, pipeLossWPerK } from './pipes.js';

// Every figure here is an assumption; docs/simulator.md lists them.
const FILM_W_PER_M2K = { outdoor: 25, sheltered: 10 };
const SUBFLOOR = { jPerM2K: 450_000, coverM2KPerW: 0.25, groundWPerM2K: 0.3 };
const DOORWAY = { jPerM2K: 110_000, lossWPerM2K: 9 };
const FRAME = { jPerMK: 1500, lossWPerMK: 0.8 };

/** The slab under a cold store's insulation, between the room above and the ground below. */
export function zoneBody(zone: ZoneDescription, heatLossFactor: number): Body {
  const { thicknessMm, conductivityWPerMK } = zone.insulation;
  const resistanceM2KPerW = thicknessMm / 1000 / conductivityWPerMK + SUBFLOOR.coverM2KPerW;
  return new Body({
    air: new Air(zone.roomC),
    airLossWPerK: (heatLossFactor * zone.areaM2) / resistanceM2KPerW,
    solidJPerK: SUBFLOOR.jPerM2K * zone.areaM2,
    ground: { temperatureC: zone.groundC, lossWPerK: SUBFLOOR.groundWPerM2K * zone.areaM2 },
  });
}

/** What a circuit outside any zone heats. */
export function circuitBody(
  circuit: CircuitDescription,
  environment: Environment,
  heatLossFactor: number,
): Body {
  const surroundings = surroundingsOf(circuit);
  const air = environment.air[surroundings];
  switch (circuit.application) {
    case 'frost-heave':
      throw new RangeError(`Circuit "${circuit.id}" heats a floor, but no zone names it`);
    case 'doorway-floor':
      return new Body({
        air,
        airLossWPerK: heatLossFactor * DOORWAY.lossWPerM2K * circuit.areaM2,
        solidJPerK: DOORWAY.jPerM2K * circuit.areaM2,
      });
    case 'roof-gutter': {
      const lengthM = circuit.cable.lengthM * (circuit.cable.count ?? 1);
      return new Gutter(air, environment.sky, lengthM, environment.luckOf(circuit.id));
    }
    case 'snow-melt':
      return new Pavement(air, environment.sky, circuit.areaM2);
    case 'door-frame': {
      const lengthM = circuit.cable.lengthM * (circuit.cable.count ?? 1);
      const airLossWPerK = heatLossFactor * FRAME.lossWPerMK * lengthM;
      return new Body({ air, airLossWPerK, solidJPerK: FRAME.jPerMK * lengthM });
    }
    default: {
      const film = FILM_W_PER_M2K[surroundings === 'outdoor' ? 'outdoor' : 'sheltered'];
      const { solidJPerK, waterKg } = pipeContents(circuit.pipe);
      return new Body({
        air,
        airLossWPerK: heatLossFactor * pipeLossWPerK(circuit.pipe, film),
        solidJPerK,
        waterKg: circuit.application === 'drain-line' ? 0 : waterKg,
      });
    }
  }
}
