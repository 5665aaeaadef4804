import type { CircuitWatch } from '../../diagnosis/circuit-watch.js';
import type { SiteWatch } from '../../diagnosis/site-watch.js';
import type { ZoneWatch } from '../../diagnosis/zone-watch.js';
import { circuitMemories, saveWeek, zoneMemories } from '../../store/diagnosis.js';
import type { Store } from '../../store/store.js';
import { MINUTE_MS, SECOND_MS } from '../../time/durations.js';

/** A power cut loses at most this much of the counters. */
const SAVE_EVERY_MS = 15 * MINUTE_MS;
/** A fault that begins or ends is saved at once, but a flapping one must not wear the flash. */
const SAVE_CHANGES_EVERY_MS = 10 * SECOND_MS;
/** A large site is saved over several polls, so that none of them is held up. */
const CIRCUITS_PER_POLL = 500;

/** Writes the diagnosis's memory in few, small transactions. It goes on without a disk. */
export class MemorySaver {
  private due: CircuitWatch[] = [];
  private roundMs: number | undefined;
  private changesMs = -Infinity;

  constructor(
    private readonly store: Store,
    private readonly watch: SiteWatch,
  ) {}

  afterPoll(monotonicMs: number): void {
    const { circuits, zones } = this.watch;
    this.roundMs ??= monotonicMs;
    if (Math.abs(monotonicMs - this.roundMs) >= SAVE_EVERY_MS) {
      this.roundMs = monotonicMs;
      this.due = [...circuits.values()];
    }
    if (this.due.length > 0) {
      const some = this.due.splice(0, CIRCUITS_PER_POLL);
      this.save(some, this.due.length === 0 ? [...zones.values()] : []);
    } else if (Math.abs(monotonicMs - this.changesMs) >= SAVE_CHANGES_EVERY_MS) {
      this.saveChanges(monotonicMs);
    }
  }

  saveAll(): void {
    if (this.roundMs === undefined) return;
    this.save([...this.watch.circuits.values()], [...this.watch.zones.values()]);
  }

  private saveChanges(monotonicMs: number): void {
    const circuits: CircuitWatch[] = [];
    for (const watch of this.watch.circuits.values()) {
      if (watch.scene.findings.changed && circuits.length < CIRCUITS_PER_POLL) circuits.push(watch);
      // A report that is run beside the service learns of a proof from the store.
      if (watch.load.hasNews) this.due.push(watch);
      watch.load.hasNews = false;
    }
    const zones = [...this.watch.zones.values()].filter((zone) => zone.findings.changed);
    if (circuits.length + zones.length === 0) return;
    this.changesMs = monotonicMs;
    this.save(circuits, zones);
  }

  private save(circuits: CircuitWatch[], zones: ZoneWatch[]): void {
    const { store } = this;
    const saved = store.tryWrite(() => {
      for (const { scene, hotWater } of circuits) {
        circuitMemories(store).set(scene.circuit.id, scene.memory);
        const weeks = [...(hotWater?.ended ?? []), hotWater?.runningWeek ?? []].flat();
        for (const week of weeks) saveWeek(store, week);
      }
      for (const { zone, memory } of zones) zoneMemories(store).set(zone.id, memory);
    });
    if (!saved) return;
    for (const { scene, hotWater } of circuits) {
      scene.findings.changed = false;
      if (hotWater) hotWater.ended = [];
    }
    for (const { findings } of zones) findings.changed = false;
  }
}
