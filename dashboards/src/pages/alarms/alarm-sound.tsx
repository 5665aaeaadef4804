import type { VNode } from 'preact';
import { useEffect } from 'preact/hooks';
import { SECOND_MS } from '../../../../src/time/durations.js';
import { useLive } from '../../state/live.js';
import { prefer, preferencesStore } from '../../state/preferences.js';
import { Store, useStore } from '../../state/store.js';
import { Button } from '../../ui/button.js';
import { Icon } from '../../ui/icon.js';

const REPEAT_MS = 5 * SECOND_MS;
/** A restart of the service should not wake the room. */
const OUTAGE_GRACE_MS = 60 * SECOND_MS;
const NOTES_HZ = [880, 660, 880];
const NOTE_S = 0.22;

let audio: AudioContext | undefined;
/** Browsers hold sound back until someone has touched the page. */
const heldBackStore = new Store(false);

function wake(): AudioContext {
  const context = (audio ??= new AudioContext());
  context.onstatechange = () => heldBackStore.set(context.state !== 'running');
  heldBackStore.set(context.state !== 'running');
  void context.resume();
  return context;
}

function chime(context: AudioContext): void {
  NOTES_HZ.forEach((frequency, index) => {
    const startS = context.currentTime + index * NOTE_S;
    const tone = new OscillatorNode(context, { frequency, type: 'triangle' });
    const volume = new GainNode(context);
    volume.gain.setValueAtTime(0.4, startS).exponentialRampToValueAtTime(0.01, startS + NOTE_S);
    tone.connect(volume).connect(context.destination);
    tone.start(startS);
    tone.stop(startS + NOTE_S);
  });
}

function keepChiming(delayMs: number): () => void {
  let timer = window.setTimeout(function again() {
    // Notes given to a held-back context would all sound at once later.
    if (audio?.state === 'running') chime(audio);
    timer = window.setTimeout(again, REPEAT_MS);
  }, delayMs);
  return () => clearTimeout(timer);
}

/** Sounds on every page. Its banner says when the browser would keep it silent. */
export function AlarmSound(): VNode | null {
  const { sound } = useStore(preferencesStore);
  const heldBack = useStore(heldBackStore);
  const connected = useLive((live) => live.connected);
  const waiting = useLive(({ alarms }) =>
    alarms.some(({ state, priority }) => state === 'unacknowledged' && priority !== 'low'),
  );

  useEffect(() => {
    if (!sound) return undefined;
    wake();
    addEventListener('click', wake);
    return () => removeEventListener('click', wake);
  }, [sound]);
  useEffect(() => {
    if (!sound || (connected && !waiting)) return undefined;
    return keepChiming(waiting ? SECOND_MS : OUTAGE_GRACE_MS);
  }, [sound, waiting, connected]);

  if (!sound || !heldBack) return null;
  return (
    <div class="banner">
      <Icon name="muted" />
      <p>
        <strong>The browser is holding back the alarm sound.</strong>
      </p>
      <Button onClick={wake}>Allow sound</Button>
    </div>
  );
}

export function SoundSwitch(): VNode {
  const { sound } = useStore(preferencesStore);
  function toggle(): void {
    if (!sound) chime(wake());
    prefer({ sound: !sound });
  }
  return (
    <button type="button" class="button" role="switch" aria-checked={sound} onClick={toggle}>
      <Icon name={sound ? 'sound' : 'muted'} />
      <span>
        Sound <span aria-hidden="true">{sound ? 'on' : 'off'}</span>
      </span>
    </button>
  );
}
