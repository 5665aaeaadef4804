import type { VNode } from 'preact';
import { LOCK_OUT_WARNING } from '../../../../src/control/model.js';
import { api, path } from '../../api/client.js';
import type { ControlView } from '../../api/types.js';
import { Button } from '../../ui/button.js';
import { FormButton } from '../../ui/dialog.js';
import { NoteField, SelectField, type Choice } from '../../ui/fields.js';
import { Notice } from '../../ui/notice.js';
import { toast } from '../../ui/toasts.js';

const overrideLengths: Choice[] = [
  ['15 min', '15 minutes'],
  ['1 h', '1 hour'],
  ['4 h', '4 hours'],
  ['24 h', '1 day'],
  ['7 d', '1 week'],
];
const ON: Choice = ['on', 'On'];
const OFF: Choice = ['off', 'Off'];
const reason = <NoteField name="comment" label="Reason (optional)" />;

interface Props {
  id: string;
  control: ControlView;
}

function confirm({ warning }: ControlView, done: string): void {
  toast(warning ? `${done} ${warning}` : done);
}

async function start(id: string, action: string, body: object, done: string): Promise<void> {
  confirm(await api<ControlView>('POST', path`circuits/${id}/${action}`, body), done);
}

async function end(id: string, action: string, done: string): Promise<void> {
  confirm(await api<ControlView>('DELETE', path`circuits/${id}/${action}`), done);
}

function Override({ id, control }: Props): VNode {
  if (control.override) {
    return (
      <Button onClick={() => end(id, 'override', 'Back to automatic.')}>Back to automatic</Button>
    );
  }
  return (
    <FormButton
      text="Override"
      title="Switch by hand"
      submitLabel="Switch"
      onSubmit={({ position, ...values }) =>
        start(id, 'override', { ...values, on: position === 'on' }, 'The override is set.')
      }
    >
      <p class="muted">
        Afterwards the circuit goes back to automatic. While it is off, nothing protects what it
        heats.
      </p>
      <div class="fields">
        <SelectField
          name="position"
          label="Switch it"
          choices={control.refusals.manualOn ? [OFF] : [ON, OFF]}
        />
        <SelectField name="duration" label="For" choices={overrideLengths} initial="1 h" />
      </div>
      {reason}
    </FormButton>
  );
}

function LockOut({ id, control }: Props): VNode {
  if (control.lockOut) {
    return (
      <FormButton
        text="End lock-out"
        title="End the lock-out?"
        submitLabel="End lock-out"
        onSubmit={() => end(id, 'lock-out', 'The lock-out has ended.')}
      >
        <Notice tone="high">
          The cable can be switched on at once. Make sure that nobody is working on it.
        </Notice>
      </FormButton>
    );
  }
  return (
    <FormButton
      text="Lock out"
      title="Lock the circuit out?"
      submitLabel="Lock out"
      danger
      button={{ icon: 'lock' }}
      onSubmit={(values) => start(id, 'lock-out', values, 'The circuit is locked out.')}
    >
      <p class="muted">
        Heatwarden keeps it off until someone ends the lock-out, however cold it gets.
      </p>
      <Notice tone="high">{LOCK_OUT_WARNING}</Notice>
      {reason}
    </FormButton>
  );
}

function Disinfection({ id, control: { disinfection, refusals } }: Props): VNode | null {
  if (!disinfection) return null;
  if (disinfection.running) {
    return (
      <Button onClick={() => end(id, 'disinfection', 'The disinfection is stopped.')}>
        Stop disinfecting
      </Button>
    );
  }
  if (refusals.disinfection) return null;
  return (
    <FormButton
      text="Disinfect now"
      title="Disinfect now?"
      submitLabel="Start"
      danger
      onSubmit={(values) => start(id, 'disinfection', values, 'The disinfection is starting.')}
    >
      <Notice tone="high">{disinfection.warning}</Notice>
      {reason}
    </FormButton>
  );
}

export function ControlActions({ id, control }: Props): VNode {
  const { trip, lockOut, selfTest, override, refusals, dryRun } = control;
  const free = !trip && !lockOut;
  return (
    <div class="actions">
      {trip && (
        <FormButton
          text="Reset the trip"
          title="Reset the ground-fault trip?"
          submitLabel="Reset"
          danger
          onSubmit={(values) => start(id, 'trip-reset', values, 'The trip is reset.')}
        >
          <Notice tone="high">
            The cable can be switched on again at once. Have an electrician find the fault first.
          </Notice>
          <NoteField name="comment" label="What was found (optional)" />
        </FormButton>
      )}
      {selfTest.available && !refusals.selfTest && (
        <Button
          disabled={selfTest.state !== 'idle'}
          onClick={() => start(id, 'self-test', {}, 'The self-test is requested.')}
        >
          Self-test
        </Button>
      )}
      {(free || override) && <Override id={id} control={control} />}
      {!dryRun && <Disinfection id={id} control={control} />}
      <LockOut id={id} control={control} />
    </div>
  );
}
