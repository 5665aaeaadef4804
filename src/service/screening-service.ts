import type { Poll } from '../readings/poll.js';
import { newSensorMemory, type SensorMemory } from '../screening/sensor-screen.js';
import { SiteScreen } from '../screening/site-screen.js';
import { frozenInFormat1, sensorDoubts } from '../store/sensor-doubts.js';
import { SECOND_MS } from '../time/durations.js';
import type { Part, ServiceContext } from './context.js';

/** A loose contact must not wear the flash. */
const SAVE_EVERY_MS = 10 * SECOND_MS;

export function savedSensors({ store, site }: ServiceContext): Map<string, SensorMemory> {
  const doubts = store.tryRead(() => [
    ...frozenInFormat1(store, site),
    ...sensorDoubts(store).all(),
  ]);
  return new Map(
    doubts?.map(([point, { valueC, doubt }]) => [point, newSensorMemory(valueC, doubt)]),
  );
}

/** Screens each poll as it leaves the poller, so that no wiring of the flow can go round it. */
export class ScreeningService implements Part {
  private readonly siteScreen: SiteScreen;
  private savedAtMs = -Infinity;

  constructor(
    private readonly context: ServiceContext,
    private readonly lasting: Map<string, SensorMemory>,
  ) {
    this.siteScreen = new SiteScreen(context.site, lasting);
  }

  start(): void {
    const { sensors, touched } = this.siteScreen;
    // The disk may have missed some, and holds those that have left the site file.
    for (const [point, { doubt }] of this.lasting) if (doubt) touched.add(point);
    this.lasting.clear();
    for (const [point, { memory }] of sensors) this.lasting.set(point, memory);
  }

  stop(): void {
    this.save();
  }

  screen(poll: Poll): Poll {
    const screened = this.siteScreen.screen(poll);
    if (this.siteScreen.touched.size > 0 && poll.monotonicMs - this.savedAtMs >= SAVE_EVERY_MS) {
      this.savedAtMs = poll.monotonicMs;
      this.save();
    }
    return screened;
  }

  private save(): void {
    const { store } = this.context;
    const { sensors, touched } = this.siteScreen;
    if (touched.size === 0) return;
    const table = sensorDoubts(store);
    const saved = store.tryWrite(() => {
      for (const point of touched) {
        const memory = sensors.get(point)?.memory;
        if (memory?.doubt) table.set(point, { valueC: memory.valueC, doubt: memory.doubt });
        else table.delete(point);
      }
    });
    if (saved) touched.clear();
  }
}
