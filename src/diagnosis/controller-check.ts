// The alarm bits of a third-party controller.
import { goodValue } from '../readings/poll.js';
import type { Scene } from './scene.js';
import { nameList } from './wording.js';

/** The names that the device's profile gives to the bits that are set. */
function describe({ site, circuit }: Scene, word: number): string {
  const ref = circuit.points.controllerAlarm;
  const flags = (ref && site.devices.get(ref.device)?.points.get(ref.point)?.flags) ?? [];
  const set = flags.filter(({ mask }) => (word & mask) !== 0);
  const unnamed = set.reduce((rest, { mask }) => rest & ~mask, word) >>> 0;
  const labels = set.map(({ label }) => label);
  if (word === 1 && set.length === 0) return 'an alarm';
  return nameList(unnamed === 0 ? labels : [...labels, `code 0x${unnamed.toString(16)}`]);
}

/** A sentence, or nothing while the controller has no alarm. */
export function controllerReport(scene: Scene): string {
  const word = goodValue(scene.readings.controllerAlarm);
  return word ? `Its controller reports: ${describe(scene, word)}.` : '';
}

export function checkController(scene: Scene): void {
  const word = goodValue(scene.readings.controllerAlarm);
  if (word === 0) scene.verdicts.clear('controller-alarm');
  // The alarm of a dead circuit quotes the controller.
  if (!word || scene.dead) return;
  scene.verdicts.raise({
    kind: 'controller-alarm',
    message: controllerReport(scene),
    advice: "Read the alarm on the controller's display, and follow its manual.",
    evidence: { quantity: 'controllerAlarm', measured: word, expected: 0 },
  });
}
