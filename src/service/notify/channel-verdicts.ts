import { StateTable } from '../../store/state.js';
import type { Store } from '../../store/store.js';
import type { Clock, Instant } from '../../time/clock.js';

/** What came of a channel's last attempt. */
export interface ChannelVerdict {
  /** A fingerprint of the settings that were tried. The verdict says nothing about others. */
  settings: string;
  trouble?: { since: Instant; error: string };
  /** Nothing got through. A channel can be in trouble without that. */
  isDown: boolean;
}

/** The verdict on each channel. Neither a reload nor a restart proves that one works again. */
export class ChannelVerdicts {
  private readonly table: StateTable<ChannelVerdict>;
  private readonly verdicts: Map<string, ChannelVerdict>;
  private readonly unsaved = new Map<string, ChannelVerdict>();

  constructor(
    private readonly store: Store,
    clock: Clock,
  ) {
    this.table = new StateTable(store, 'channel-verdicts');
    this.verdicts = this.table.all();
    const { timeMs, monotonicMs } = clock.now();
    for (const { trouble } of this.verdicts.values()) {
      if (!trouble) continue;
      trouble.since.monotonicMs = monotonicMs - Math.max(0, timeMs - trouble.since.timeMs);
    }
  }

  get(channel: string): ChannelVerdict | undefined {
    return this.verdicts.get(channel);
  }

  set(channel: string, verdict: ChannelVerdict): void {
    if (JSON.stringify(verdict) === JSON.stringify(this.get(channel))) return;
    this.verdicts.set(channel, verdict);
    this.unsaved.set(channel, verdict);
    this.save();
  }

  /** What the disk does not take is tried again with the next call. */
  save(): void {
    if (this.unsaved.size === 0) return;
    const write = (): void => {
      for (const [channel, verdict] of this.unsaved) this.table.set(channel, verdict);
    };
    if (this.store.tryWrite(write, this)) this.unsaved.clear();
  }
}
