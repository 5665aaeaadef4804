import type { Fault } from './faults.js';
import type { Circuit } from './physics/circuit.js';
import { Exposed } from './physics/exposed.js';

/** What is really so, free of noise and offsets. For scoring; the service never sees it. */
export interface Truth {
  temperatureC: number;
  ambientC: number;
  /** Ice has begun to form, or a dry body is under 0 °C (which is normal for an idle drain). */
  frozen: boolean;
  iceShare: number;
  /** The snow and ice in a gutter or on a pavement. */
  iceKg: number;
  /** The thermostat, defrost signal or coil asks for heat. */
  heatCalled: boolean;
  /** Voltage reaches the cable, whether or not the cable is whole. */
  energised: boolean;
  voltageV: number;
  currentA: number;
  powerW: number;
  /** Since the start. A meter reset does not touch it. */
  energyKWh: number;
  leakageMa: number;
  rcdTripped: boolean;
  insulationMOhm: number;
  /** To the air, for the whole pipe or floor, in average wind. */
  heatLossWPerK: number;
  /** When the controller on site last completed its hold. */
  lastDisinfectionMs: number | undefined;
  faults: Fault[];
}

export function truthOf(circuit: Circuit, timeMs: number): Truth {
  const { body, switchgear, faults } = circuit;
  return {
    temperatureC: body.temperatureC,
    ambientC: body.air.temperatureC,
    frozen: body.frozen,
    iceShare: body.iceShare,
    iceKg: body instanceof Exposed ? body.iceKg : 0,
    heatCalled: switchgear.heatCalled,
    energised: circuit.energised,
    voltageV: circuit.voltageV,
    currentA: circuit.currentA,
    powerW: circuit.powerW,
    energyKWh: circuit.energyKWh,
    leakageMa: circuit.leakageMa,
    rcdTripped: circuit.rcdTripped,
    insulationMOhm: circuit.insulationMOhm(timeMs),
    heatLossWPerK: body.airLossWPerK * body.wetFactor,
    lastDisinfectionMs: switchgear.programme?.lastCompletedMs,
    faults: faults.size > 0 ? Array.from(faults.values(), ({ fault }) => fault) : [],
  };
}
