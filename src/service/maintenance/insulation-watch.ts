import { dayNumber } from '../../maintenance/calendar.js';
import type { DaySummary } from '../../maintenance/days.js';
import { median } from '../../maintenance/drift.js';
import { assessInsulation } from '../../maintenance/insulation.js';
import { insulationLevels } from '../../maintenance/monitor-trend.js';
import { StepWatch } from '../../maintenance/step-watch.js';
import { atReferenceTemperature, isDrifting, toLevel } from '../../maintenance/trend.js';
import type { Assessment } from '../../readings/conditions.js';
import { goodValue, type Poll } from '../../readings/poll.js';
import type { Circuit } from '../../site/model.js';
import { HOUR_MS } from '../../time/durations.js';
import type { Records } from './logbook.js';
import type { MonitorState, Survey } from './survey.js';

const STEP_HOLD_MS = HOUR_MS;
const BASELINE_DAYS = 3;
const NOTHING_REMEMBERED: MonitorState = { falling: false, repairedOn: null, watch: null };

export interface Monitor {
  watch: StepWatch;
  /** Its point, its delay and the last repair. The watch starts anew when one of them changes. */
  basis: string;
  /** The last good one, so that a failed sensor does not look like a change. */
  temperatureC: number | null;
}

/** Judges each circuit's insulation, and follows the online monitors from poll to poll. */
export class InsulationWatch {
  constructor(
    private readonly records: Records,
    private readonly survey: Survey,
    private readonly monitors: Map<string, Monitor>,
  ) {}

  /** Gives the circuits on which a step has just begun or ended. */
  follow({ samples, monotonicMs }: Poll): string[] {
    const changed: string[] = [];
    if (this.monitors.size === 0) return changed;
    for (const { circuit, readings } of samples) {
      const monitor = readings.insulationResistance && this.monitors.get(circuit);
      if (!monitor) continue;
      const mohm = goodValue(readings.insulationResistance);
      monitor.temperatureC = goodValue(readings.temperature) ?? monitor.temperatureC;
      if (mohm === undefined) {
        monitor.watch.skip();
        continue;
      }
      const level = toLevel(0, mohm, atReferenceTemperature(mohm, monitor.temperatureC));
      if (monitor.watch.add(level, monotonicMs)) changed.push(circuit);
    }
    return changed;
  }

  assess(circuit: Circuit): Assessment {
    const { survey, records } = this;
    const inspections = survey.inspections(circuit);
    const days = survey.monitoredDays(circuit);
    const view = survey.insulation(circuit, inspections, days);
    if (!view.monitor) {
      this.monitors.delete(circuit.id);
      return assessInsulation(circuit, inspections, view, null, this.records.site);
    }

    const { repairedOn } = view;
    const saved = survey.monitorStates.get(circuit.id) ?? NOTHING_REMEMBERED;
    let monitor = this.monitors.get(circuit.id);
    const basis = JSON.stringify([
      circuit.points.insulationResistance,
      this.holdMs(circuit),
      repairedOn,
    ]);
    if (monitor?.basis !== basis) {
      const standing = saved.repairedOn === repairedOn ? saved.watch : null;
      const watch = this.newWatch(circuit, standing, days, repairedOn);
      this.monitors.set(circuit.id, (monitor = { watch, basis, temperatureC: null }));
    }
    const { state } = monitor.watch;
    const now = { falling: isDrifting(view.monitor), repairedOn, watch: state.step ? state : null };
    if (JSON.stringify(now) !== JSON.stringify(saved)) {
      records.store.tryWrite(() => survey.monitorStates.set(circuit.id, now));
    }
    return assessInsulation(circuit, inspections, view, state.step, this.records.site);
  }

  private holdMs({ alarms }: Circuit): number {
    return alarms.delayMs ?? this.records.site.alarms.delayMs ?? STEP_HOLD_MS;
  }

  private newWatch(
    circuit: Circuit,
    standing: MonitorState['watch'],
    days: readonly DaySummary[],
    repairedOn: string | null,
  ): StepWatch {
    const holdMs = this.holdMs(circuit);
    if (standing) return new StepWatch(holdMs, structuredClone(standing));
    const recent = insulationLevels(days)
      .filter(({ day }) => repairedOn === null || day > dayNumber(repairedOn))
      .slice(-BASELINE_DAYS);
    if (recent.length === 0) return new StepWatch(holdMs);
    const level = median(recent.map((each) => each.level));
    return StepWatch.from({ day: 0, level, raw: median(recent.map(({ raw }) => raw)) }, holdMs);
  }
}
