// Keeps what control must remember: orders, trips, schedules and results.
import type { ControlEvent, Kept, Loop } from '../../control/loop.js';
import type { DisinfectionResult, SelfTestResult } from '../../control/model.js';
import { asksForHeat, describeOrder, type Order } from '../../control/orders.js';
import { holdsIn, takeOver } from '../../control/take-over.js';
import { addAudit, type AuditEntry } from '../../store/audit.js';
import {
  addDisinfection,
  addSelfTest,
  listDisinfections,
  listSelfTests,
} from '../../store/control-results.js';
import { controlStates } from '../../store/control-state.js';
import { SpareFile } from '../../store/spare-file.js';
import type { StateTable } from '../../store/state.js';
import { SECOND_MS } from '../../time/durations.js';
import type { Surroundings } from '../context.js';

const SERVICE_ACTOR = 'heatwarden';
const RETRY_SAVING_MS = 10 * SECOND_MS;
const MOST_UNSAVED_RECORDS = 20_000;

/** It outlives reloads, and passes each circuit's state from one site file's loop to the next. */
export class Journal {
  readonly lastSelfTests = new Map<string, SelfTestResult | undefined>();
  readonly lastDisinfections = new Map<string, DisinfectionResult | undefined>();
  /** Whether control has seen a poll since the service started. */
  hasDecided = false;
  private readonly table: StateTable<Kept>;
  private readonly spare: SpareFile<Kept>;
  private loops: readonly Loop[] = [];
  /** By circuit, also those that are no longer switched. A loop's own `kept` may be newer. */
  private readonly states: Map<string, Kept>;
  private readonly unsavedStates = new Set<string>();
  /** The circuits among them whose change is an order or a trip. */
  private readonly unsavedOrders = new Set<string>();
  private unsavedRecords: (() => void)[] = [];
  private retryAtMs = -Infinity;

  constructor(private readonly context: Pick<Surroundings, 'store' | 'log' | 'dryRun'>) {
    this.table = controlStates(context.store);
    this.states = this.table.all();
    this.spare = new SpareFile(context.store, 'unsaved-holds');
    for (const [id, holds] of this.spare.read()) this.set(id, { ...this.states.get(id), ...holds });
  }

  /** Puts the loops of a new site file in the place of those before them. */
  adopt(loops: readonly Loop[]): void {
    const earlierLoops = new Map(this.loops.map((loop) => [loop.plan.id, loop]));
    this.collect();
    for (const { plan, kept } of this.loops)
      this.states.set(plan.id, { ...kept, place: plan.place });
    this.loops = loops;
    for (const loop of loops) {
      const { id, place } = loop.plan;
      const earlier = earlierLoops.get(id);
      if (earlier) takeOver(loop, earlier);
      else this.restore(loop);
      if (holdsIn(loop.kept) && loop.kept.place !== place) loop.keep({ place });
    }
    this.passOnHolds();
    if (loops.length > 0) this.spare.reserve();
  }

  /** Whether an order or a trip of this circuit is among what the store has not taken. */
  isUnsaved(circuitId: string): boolean {
    return this.unsavedOrders.has(circuitId);
  }

  /** Only an order that asks for heat must be on the disk first. It throws a StorageError if not. */
  noteOrder(loop: Loop, order: Order, changes: Kept, timeMs: number): void {
    const { store } = this.context;
    const { action, by: actor } = order;
    const subject = loop.plan.id;
    const entry = { timeMs, actor, action, subject, detail: describeOrder(order) };
    if (asksForHeat(order)) {
      store.write(() => {
        this.put(subject, { ...loop.kept, ...changes });
        addAudit(store, entry);
      });
    } else {
      this.unsavedOrders.add(subject);
      this.audit(entry);
    }
  }

  note(event: ControlEvent, timeMs: number): void {
    const { store, log, dryRun } = this.context;
    if (event.type === 'self-test') {
      const { circuit, outcome, message } = event.result;
      this.lastSelfTests.set(circuit, event.result);
      log.info(`Self-test of ${circuit}: ${outcome}. ${message}`);
      this.record(() => addSelfTest(store, event.result));
    } else if (event.type === 'disinfection') {
      // Nothing was heated, so there is nothing to put in a hygiene record.
      if (dryRun) return;
      this.lastDisinfections.set(event.result.circuit, event.result);
      log.info(`Disinfection of ${event.result.circuit}: the hold was ${event.result.outcome}`);
      this.record(() => addDisinfection(store, event.result));
    } else {
      const { type: action, circuit: subject, detail } = event;
      log.info(`${subject}: ${action}. ${detail}`);
      if (action === 'tripped') this.unsavedOrders.add(subject);
      this.audit({ timeMs, actor: SERVICE_ACTOR, action, subject, detail });
    }
  }

  /** Control goes on without a disk: what cannot be saved is tried again later, or when `urgent`. */
  save(monotonicMs: number, { urgent = false } = {}): void {
    this.collect();
    if (this.unsavedStates.size + this.unsavedRecords.length === 0) return;
    if (urgent || monotonicMs >= this.retryAtMs) {
      this.retryAtMs = this.write() ? -Infinity : monotonicMs + RETRY_SAVING_MS;
    }
    this.spare.write(
      [...this.unsavedStates].flatMap((id): [string, Kept][] => {
        const kept = this.states.get(id) ?? {};
        const holds = holdsIn(kept);
        return holds ? [[id, { ...holds, place: kept.place }]] : [];
      }),
    );
  }

  private restore(loop: Loop): void {
    const { store } = this.context;
    const { id } = loop.plan;
    loop.kept = this.states.get(id) ?? {};
    if (this.lastSelfTests.has(id)) return;
    const newest = { limit: 1 };
    this.lastSelfTests.set(id, store.tryRead(() => listSelfTests(store, id, newest))?.[0]);
    this.lastDisinfections.set(id, store.tryRead(() => listDisinfections(store, id, newest))?.[0]);
  }

  /** A hold is about the cable, so it stays with the output when its circuit gets another id. */
  private passOnHolds(): void {
    const switched = new Set(this.loops.map(({ plan }) => plan.id));
    const byPlace = new Map(this.loops.map((loop) => [loop.plan.place, loop]));
    for (const [id, kept] of this.states) {
      const heir = switched.has(id) ? undefined : byPlace.get(kept.place ?? '');
      const holds = holdsIn(kept);
      if (!heir || !holds) continue;
      heir.keep({ ...holds, ...holdsIn(heir.kept), place: kept.place });
      heir.overrideEndsAtMs = undefined;
      this.set(id, { ...kept, trip: undefined, lockOut: undefined, override: undefined });
    }
  }

  private collect(): void {
    for (const loop of this.loops) {
      if (!loop.unsaved) continue;
      this.set(loop.plan.id, { ...loop.kept, place: loop.plan.place });
      loop.unsaved = false;
    }
  }

  private set(circuitId: string, kept: Kept): void {
    this.states.set(circuitId, kept);
    this.unsavedStates.add(circuitId);
  }

  private audit(entry: AuditEntry): void {
    this.record(() => addAudit(this.context.store, entry));
  }

  private record(write: () => void): void {
    if (this.unsavedRecords.length < MOST_UNSAVED_RECORDS) this.unsavedRecords.push(write);
  }

  private write(): boolean {
    const { store } = this.context;
    const writeStates = (): void => {
      for (const id of this.unsavedStates) this.put(id, this.states.get(id) ?? {});
    };
    const isAllSaved = store.tryWrite(() => {
      writeStates();
      for (const write of this.unsavedRecords) write();
    }, this);
    if (isAllSaved) this.unsavedRecords = [];
    // A damaged table of results must not keep a trip off the disk.
    if (isAllSaved || store.tryWrite(writeStates)) {
      this.unsavedStates.clear();
      this.unsavedOrders.clear();
    }
    return isAllSaved;
  }

  private put(circuitId: string, kept: Kept): void {
    if (!this.context.dryRun) {
      this.table.set(circuitId, kept);
      return;
    }
    // A disinfection that was only pretended is still owed.
    const { disinfection, disinfectionMiss } = this.table.get(circuitId) ?? {};
    this.table.set(circuitId, { ...kept, disinfection, disinfectionMiss });
  }
}
