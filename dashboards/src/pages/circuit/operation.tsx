import type { VNode } from 'preact';
import { applicationOf } from '../../../../src/applications/index.js';
import type { CircuitView, ControlView } from '../../api/types.js';
import { readingText, roleWords, signalRoles } from '../../format/readings.js';
import { capitalise, signed } from '../../format/text.js';
import { useFormat } from '../../format/use-format.js';
import { useIsCurrent } from '../../state/live.js';
import { useMay } from '../../state/session.js';
import { Card } from '../../ui/card.js';
import { Facts, type Fact } from '../../ui/facts.js';
import { Notice } from '../../ui/notice.js';
import { Ago } from '../../ui/time.js';
import { ControlActions } from './control-actions.js';
import { whyOnOrOff } from './why.js';

function selfTestWords({ state }: ControlView['selfTest'], isRead: boolean): string {
  if (!isRead) return 'A self-test was asked for, but the circuit cannot be read.';
  return state === 'running' ? 'A self-test is running.' : 'A self-test is about to start.';
}

function ControlNotices({ control, isRead }: { control: ControlView; isRead: boolean }): VNode {
  const format = useFormat();
  const { trip, lockOut, override, writeFault, warning, dryRun, selfTest, disinfection } = control;
  return (
    <>
      {dryRun && <Notice icon="blocked">Dry run: the output is not switched.</Notice>}
      {writeFault && <Notice tone="high">{capitalise(writeFault)}</Notice>}
      {warning && <Notice tone="high">{warning}</Notice>}
      {trip && (
        <Notice tone="critical">
          Tripped {format.dateTime(trip.since)}. {trip.message}
        </Notice>
      )}
      {lockOut && (
        <Notice tone="medium" icon="lock">
          <p>{signed(`Locked out ${format.dateTime(lockOut.since)}`, lockOut)}</p>
          <strong>{lockOut.warning}</strong>
        </Notice>
      )}
      {override && (
        <Notice tone="low" icon="user">
          {signed(
            `Switched ${override.on ? 'on' : 'off'} until ${format.dateTime(override.until)}`,
            override,
          )}
        </Notice>
      )}
      {disinfection?.running && <Notice tone="medium">{disinfection.warning}</Notice>}
      {selfTest.state !== 'idle' && (
        <Notice icon="clock" role="status">
          {selfTestWords(selfTest, isRead)}
        </Notice>
      )}
    </>
  );
}

function SelfTest({ last }: ControlView['selfTest']): VNode {
  if (!last) return <>None yet</>;
  return (
    <span class={last.outcome === 'failed' ? 'toned tone-high' : undefined}>
      {capitalise(last.outcome)}, <Ago time={last.time} />
    </span>
  );
}

function useFacts(circuit: CircuitView): Fact[] {
  const { readings, diagnosis, control } = circuit;
  const format = useFormat();
  const signals = signalRoles.map((role): Fact => {
    const reading = readings[role];
    const known = reading?.quality === 'good';
    return [
      role === 'demand' && applicationOf(circuit).deIcing
        ? 'Snow controller'
        : roleWords[role].label,
      reading &&
        (known ? (
          readingText(role, reading, format)
        ) : (
          <span class="toned tone-unknown">Unknown</span>
        )),
    ];
  });
  const provenAt = diagnosis?.lastProvenAt;
  const { last, next } = control?.disinfection ?? {};
  return [
    ['Switched by', control ? 'Heatwarden' : 'Equipment on site'],
    ...signals,
    ['Last seen working', provenAt ? <Ago time={provenAt} /> : 'Never'],
    ['Last self-test', control?.selfTest.available && <SelfTest {...control.selfTest} />],
    ['Last disinfection', last && `${capitalise(last.outcome)}, ${format.date(last.time)}`],
    ['Next disinfection', next && format.dateTime(next)],
  ];
}

/** Whether the circuit is on, why, and the ways to step in. */
export function Operation({ circuit }: { circuit: CircuitView }): VNode {
  const { heating, control } = circuit;
  const current = useIsCurrent();
  const mayAct = useMay('operator');
  const lastTest = control?.selfTest.last;
  const title =
    heating === null ? 'Heating or not is unknown' : heating ? 'Heating now' : 'Not heating now';
  return (
    <Card title={title}>
      <p>{current ? whyOnOrOff(circuit) : 'Live readings are not arriving.'}</p>
      {control && <ControlNotices control={control} isRead={heating !== null} />}
      <Facts facts={useFacts(circuit)} />
      {lastTest && <p class="hint">{lastTest.message}</p>}
      {control && mayAct && <ControlActions id={circuit.id} control={control} />}
    </Card>
  );
}
