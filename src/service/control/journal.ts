// Saves what control must remember: orders, trips, schedules and results.
import type { ControlEvent, Kept, Loop } from '../../control/loop.js';
import type { DisinfectionResult, SelfTestResult } from '../../control/model.js';
import { describeOrder, type Order } from '../../control/orders.js';
import { addAudit } from '../../store/audit.js';
import {
  addDisinfection,
  addSelfTest,
  listDisinfections,
  listSelfTests,
} from '../../store/control-results.js';
import { controlStates } from '../../store/control-state.js';
import type { StateTable } from '../../store/state.js';
import { SECOND_MS } from '../../time/durations.js';
import type { ServiceContext } from '../context.js';

const SERVICE_ACTOR = 'heatwarden';
const RETRY_SAVING_MS = 10 * SECOND_MS;
const MOST_UNSAVED_EVENTS = 20_000;

export class Journal {
  readonly lastSelfTests = new Map<string, SelfTestResult | undefined>();
  readonly lastDisinfections = new Map<string, DisinfectionResult | undefined>();
  private readonly table: StateTable<Kept>;
  private unsaved: { event: ControlEvent; timeMs: number }[] = [];
  private retryAtMs = -Infinity;

  constructor(private readonly context: ServiceContext) {
    this.table = controlStates(context.store);
  }

  restore(loops: Iterable<Loop>): void {
    const { store } = this.context;
    for (const loop of loops) {
      const { id } = loop.plan;
      loop.kept = this.table.get(id) ?? {};
      this.lastSelfTests.set(id, listSelfTests(store, id, { limit: 1 })[0]);
      this.lastDisinfections.set(id, listDisinfections(store, id, { limit: 1 })[0]);
    }
  }

  /** Throws a StorageError if the disk does not take it. */
  saveOrder(loop: Loop, order: Order, changes: Kept, timeMs: number): void {
    const { store } = this.context;
    const { action, by: actor } = order;
    const subject = loop.plan.id;
    store.write(() => {
      this.put(subject, { ...loop.kept, ...changes });
      addAudit(store, { timeMs, actor, action, subject, detail: describeOrder(order) });
    });
  }

  note(event: ControlEvent, timeMs: number): void {
    const { log, dryRun } = this.context;
    if (event.type === 'self-test') {
      const { circuit, outcome, message } = event.result;
      this.lastSelfTests.set(circuit, event.result);
      log.info(`Self-test of ${circuit}: ${outcome}. ${message}`);
    } else if (event.type === 'disinfection') {
      // Nothing was heated, so there is nothing to put in a hygiene record.
      if (dryRun) return;
      this.lastDisinfections.set(event.result.circuit, event.result);
      log.info(`Disinfection of ${event.result.circuit}: the hold was ${event.result.outcome}`);
    } else {
      log.info(`${event.circuit}: ${event.type}. ${event.detail}`);
    }
    if (this.unsaved.length < MOST_UNSAVED_EVENTS) this.unsaved.push({ event, timeMs });
  }

  /** Control goes on without a disk: what cannot be saved is tried again later. */
  save(loops: readonly Loop[], monotonicMs: number): void {
    if (monotonicMs < this.retryAtMs) return;
    const changed = loops.filter((loop) => loop.unsaved);
    if (changed.length + this.unsaved.length === 0) return;
    const isSaved = this.context.store.tryWrite(() => {
      for (const loop of changed) this.put(loop.plan.id, loop.kept);
      for (const { event, timeMs } of this.unsaved) this.add(event, timeMs);
    });
    if (!isSaved) {
      this.retryAtMs = monotonicMs + RETRY_SAVING_MS;
      return;
    }
    for (const loop of changed) loop.unsaved = false;
    this.unsaved = [];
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

  private add(event: ControlEvent, timeMs: number): void {
    const { store } = this.context;
    if (event.type === 'self-test') {
      addSelfTest(store, event.result);
    } else if (event.type === 'disinfection') {
      addDisinfection(store, event.result);
    } else {
      const { type: action, circuit: subject, detail } = event;
      addAudit(store, { timeMs, actor: SERVICE_ACTOR, action, subject, detail });
    }
  }
}
