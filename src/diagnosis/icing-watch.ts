// What the weather says of a de-icing circuit. Its controller's settings are seldom known, so heat
// is taken to be due, or needless, only where every controller would agree. All figures are assumed.
import { DateTime } from 'luxon';
import type { DeIcing } from '../applications/index.js';
import type { Finding } from '../findings/finding.js';
import { goodValue } from '../readings/poll.js';
import { deIcingSettings, type DeIcingSettings } from '../site/sections/de-icing.js';
import { DAY_MS, HOUR_MS, MINUTE_MS } from '../time/durations.js';
import type { Icing, Scene } from './scene.js';

/** Controllers stop below −5 °C at the earliest. */
const HIGHEST_LOWER_END_C = -5;
/** Our sensors and the controller's lie in different places. */
const SENSORS_DIFFER_K = { lowerEnd: 1.5, upperEnd: 2 };
/** A controller makes sure of the moisture before it heats, and may pause between zones. */
const RESPONDS_WITHIN_MS = 30 * MINUTE_MS;
/** A contact that says "no heat" is believed for this long against the weather. */
const CONTACT_BELIEVED_MS = 3 * HOUR_MS;
/** No controller's window reaches this far over the usual upper end. */
const MILD_OVER_WINDOW_K = 8;
/** The longest after-run, or run that is started by hand. */
const LONGEST_RUN_ON_MS = 6 * HOUR_MS;
/** The controller's sensor may lie in a drift that outlasts the water at ours. */
const LONGEST_DRY_RUN_MS = 3 * DAY_MS;
const NIGHT = { fromHour: 20, toHour: 5 };
const DRIES_OUT_MS = 12 * HOUR_MS;

export class IcingWatch implements Icing {
  /** Undefined while unknown. */
  isWet: boolean | undefined = undefined;
  /** Whether every sensor shows it to be far too warm for ice. */
  isMild = false;
  readonly mayBeRatedWet: boolean;
  /** For how long it has been left off in a dry frost, which shows that moisture counts. */
  private dryRestMs = 0;
  private dryHeatingMs = 0;
  private dryMs = 0;
  private clock = { utcHour: NaN, hour: 0 };
  private isIcing = false;
  private unheatedMs = 0;
  private mildHeatingMs = 0;
  private sinceSignalMs = 0;
  private readonly dueFromC: number;
  private readonly dueToC: number;

  private constructor(
    private readonly scene: Scene,
    readonly traits: DeIcing,
    private readonly settings: DeIcingSettings,
  ) {
    this.mayBeRatedWet = scene.circuit.load.paperwork === 'nameplate';
    const lowerEndC = scene.circuit.control.offBelowC ?? HIGHEST_LOWER_END_C;
    this.dueFromC = lowerEndC + SENSORS_DIFFER_K.lowerEnd;
    this.dueToC = settings.toC - SENSORS_DIFFER_K.upperEnd;
  }

  static of(scene: Scene): IcingWatch | undefined {
    const { deIcing } = scene.application;
    const settings = deIcingSettings(scene.circuit);
    return deIcing && settings ? new IcingWatch(scene, deIcing, settings) : undefined;
  }

  get isNight(): boolean {
    const { timeMs, site } = this.scene;
    const utcHour = Math.floor(timeMs / HOUR_MS);
    // A time zone is slow to work out.
    if (utcHour !== this.clock.utcHour) {
      const { hour } = DateTime.fromMillis(timeMs, { zone: site.timezone });
      this.clock = { utcHour, hour };
    }
    return this.clock.hour >= NIGHT.fromHour || this.clock.hour < NIGHT.toHour;
  }

  /** Whether the cable itself is dry by now, and not only the sensor. */
  get isDriedOut(): boolean {
    return this.isWet !== true && (this.isMild || this.dryMs >= DRIES_OUT_MS);
  }

  /** Call it once in each poll. Gives whether heat is called for, by the signal and the weather. */
  call(): boolean | undefined {
    this.follow();
    const { signal, circuit } = this.scene;
    if (circuit.control.mode !== 'external') return signal;
    if (signal) return true;
    if (this.isOverdue()) return true;
    if (signal === false) return this.mayRunOn() ? undefined : false;
    const isSwitched = circuit.design.thermostat?.fitted !== false;
    return isSwitched && this.heatsNeedlessly() ? false : undefined;
  }

  /** Adds to the finding of a dead circuit what the weather shows, and what is at stake. */
  explain(finding: Finding): Finding {
    const { signal, application, ambientC, temperatureC = ambientC } = this.scene;
    const consequences = { protectPipe: false, ...finding.consequences, ices: application.heats };
    const isInferred = finding.facts.about === 'no-current' && !signal;
    if (!isInferred || temperatureC === undefined) return { ...finding, consequences };
    const seen = { temperatureC, forMs: this.unheatedMs, refused: signal === false };
    return { ...finding, consequences, facts: { about: 'unheated-in-snow', ...seen } };
  }

  private follow(): void {
    const { readings, ambientC, temperatureC, heating, signal, spanMs, elapsedMs } = this.scene;
    const moisture = goodValue(readings.moisture);
    const airC = ambientC ?? temperatureC;
    const ownC = temperatureC ?? ambientC;
    this.isWet = moisture === undefined ? undefined : moisture !== 0;
    if (this.isWet !== undefined) this.dryMs = this.isWet ? 0 : this.dryMs + spanMs;
    this.sinceSignalMs = signal ? 0 : this.sinceSignalMs + elapsedMs;
    if (heating || signal || this.isWet === false) this.unheatedMs = 0;
    if (heating === false) this.mildHeatingMs = 0;
    if (heating === false || this.isWet) this.dryHeatingMs = 0;
    else if (heating && this.isWet === false) this.dryHeatingMs += spanMs;
    this.isIcing = this.isMild = false;
    if (airC === undefined || ownC === undefined) return;

    const coldestC = Math.min(airC, ownC);
    const isNearFreezing = coldestC >= this.dueFromC && Math.max(airC, ownC) <= this.dueToC;
    this.isIcing = isNearFreezing && this.isWet === true;
    this.isMild = coldestC >= this.settings.toC + MILD_OVER_WINDOW_K;
    // A reading that hovers at an end of the window pauses the count, and does not restart it.
    if (this.isIcing && heating === false && !signal) this.unheatedMs += spanMs;
    const restsDry = heating === false && this.isWet === false && this.scene.supplied !== false;
    if (isNearFreezing && restsDry) this.dryRestMs += spanMs;
    if (this.isMild && heating) this.mildHeatingMs += spanMs;
  }

  private heatsNeedlessly(): boolean {
    const heedsMoisture = this.dryRestMs > LONGEST_RUN_ON_MS;
    if (heedsMoisture && this.dryHeatingMs > LONGEST_DRY_RUN_MS) return true;
    return this.isMild && this.mildHeatingMs > LONGEST_RUN_ON_MS;
  }

  private isOverdue(): boolean {
    const { signal, temperatureC, ambientC } = this.scene;
    // Unseen, the slab may still be warm, or the air already too cold for the controller.
    const isHalfSeen = temperatureC === undefined || (signal === false && ambientC === undefined);
    const lagMs = isHalfSeen ? this.traits.lagsAirMs : 0;
    const patienceMs = signal === false ? CONTACT_BELIEVED_MS : RESPONDS_WITHIN_MS;
    return this.isIcing && this.unheatedMs >= patienceMs + lagMs;
  }

  /** A `runOn` in the site file says that a timer after the contact keeps the cable on. */
  private mayRunOn(): boolean {
    return this.sinceSignalMs < (this.scene.circuit.control.runOnMs ?? 0);
  }
}
