import { Random, seedFor } from '../random.js';
import type { Circuit } from './circuit.js';

/** The temperature at which the body loses what `heatW` gives it, found by bisection. */
function balanceC(circuit: Circuit, heatW: (temperatureC: number) => number): number {
  let lowC = -100;
  let highC = 300;
  while (highC - lowC > 1e-6) {
    const middleC = (lowC + highC) / 2;
    if (heatW(middleC) > circuit.body.lossW(middleC)) lowC = middleC;
    else highC = middleC;
  }
  return lowC;
}

/** Puts a circuit's body where long running in the present weather would have left it. */
export function settle(circuit: Circuit): void {
  const { body, cable, phase, switchgear } = circuit;
  const heatW = (temperatureC: number): number => cable.steadyPowerW(phase, temperatureC);
  const unheatedC = balanceC(circuit, () => 0);
  const heatedC = balanceC(circuit, heatW);
  const random = new Random(seedFor(circuit.seed, 'start'));
  const inBandC = random.between(switchgear.cutInC, switchgear.cutOutC);

  if (switchgear.kind === 'always-on') body.setTemperature(heatedC);
  else if (circuit.description.application === 'drain-line' || switchgear.snowController)
    body.setTemperature(unheatedC);
  else if (circuit.habits.airThermostat)
    body.setTemperature(Math.max(unheatedC, switchgear.cutOutC));
  else body.setTemperature(Math.max(unheatedC, Math.min(heatedC, inBandC)));
  switchgear.startCycle(random.chance(body.lossW(inBandC) / heatW(inBandC)));
}
