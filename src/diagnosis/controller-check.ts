// The alarm bits of a third-party controller.
import type { ControllerBits } from '../findings/finding.js';
import { goodValue } from '../readings/poll.js';
import type { Scene } from './scene.js';

/** The bits that are set, by the names that the device's profile gives them. */
export function controllerBits({ site, circuit, readings }: Scene): ControllerBits | undefined {
  const word = goodValue(readings.controllerAlarm);
  if (!word) return undefined;
  const ref = circuit.points.controllerAlarm;
  const flags = (ref && site.devices.get(ref.device)?.points.get(ref.point)?.flags) ?? [];
  const set = flags.filter(({ mask }) => (word & mask) !== 0);
  return {
    labels: set.map(({ label }) => label),
    unnamed: set.reduce((rest, { mask }) => rest & ~mask, word) >>> 0,
  };
}

export function checkController(scene: Scene): void {
  const word = goodValue(scene.readings.controllerAlarm);
  if (word === 0) scene.findings.clear('controller-alarm');
  const bits = controllerBits(scene);
  if (!bits) return;
  scene.findings.report({
    kind: 'controller-alarm',
    evidence: { quantity: 'controllerAlarm', measured: word, expected: 0 },
    facts: { about: 'controller-bits', bits },
  });
}
