import { expectedCurrentA } from '../design/index.js';
import type { AlarmKind, Assessment, Condition } from '../readings/conditions.js';
import type { DiagnosedPoll, DiagnosedSample } from '../readings/diagnosed.js';
import { goodValue, type Poll, type Sample } from '../readings/poll.js';
import type { Circuit, Site } from '../site/model.js';
import { formatQuantity } from '../units/format.js';

const CLEARLY_UNDER_SETPOINT_K = 2;
const HEATING_SHARE_OF_EXPECTED = 0.1;

function diagnoseCircuit(circuit: Circuit, sample: Sample): [DiagnosedSample, Assessment] {
  const { design } = circuit;
  const { readings } = sample;
  const voltageV = goodValue(readings.voltage) ?? design.voltageV;
  const currentA = goodValue(readings.current);
  const temperatureC = goodValue(readings.temperature);
  const expectedA = expectedCurrentA(design, { voltageV: design.voltageV, temperatureC: 10 });
  const heating = currentA === undefined ? null : currentA > HEATING_SHARE_OF_EXPECTED * expectedA;
  const cold =
    (temperatureC ?? Infinity) < (design.setpointC ?? -Infinity) - CLEARLY_UNDER_SETPOINT_K;

  const present: Condition[] = [];
  const absent: AlarmKind[] = heating ? ['circuit-failed'] : [];
  if (heating === false && (goodValue(readings.demand) === 1 || cold)) {
    present.push({
      kind: 'circuit-failed',
      message: `Heat is called for, but no current flows; ${formatQuantity(expectedA, 'A')} is expected.`,
      advice: 'Have an electrician check the breaker, the RCD and the cable.',
    });
  }

  const insulationMohm = goodValue(readings.insulationResistance);
  if (insulationMohm !== undefined && insulationMohm < circuit.insulationLimitMohm) {
    present.push({
      kind: 'insulation-resistance-low',
      message: `Insulation resistance is ${formatQuantity(insulationMohm, 'MΩ')}.`,
      advice: 'Have the cable, its joints and its end seal tested for moisture.',
    });
  } else if (insulationMohm !== undefined) {
    absent.push('insulation-resistance-low');
  }

  const powerW = currentA === undefined ? null : currentA * voltageV;
  return [
    { ...sample, heating, powerW },
    { subject: circuit.id, present, absent },
  ];
}

export function diagnosePoll(
  site: Site,
  poll: Poll,
): { poll: DiagnosedPoll; assessments: Assessment[] } {
  const samples: DiagnosedSample[] = [];
  const assessments: Assessment[] = [];
  for (const sample of poll.samples) {
    const circuit = site.circuits.get(sample.circuit);
    if (!circuit) continue;
    const [diagnosed, assessment] = diagnoseCircuit(circuit, sample);
    samples.push(diagnosed);
    assessments.push(assessment);
    if (circuit.zone?.duty !== 'reserve' || diagnosed.heating === null) continue;
    const running: Condition = {
      kind: 'reserve-active',
      message: 'The reserve cable is heating.',
      advice: 'Have the main circuit checked.',
    };
    assessments.push({
      subject: circuit.zone.id,
      present: diagnosed.heating ? [running] : [],
      absent: diagnosed.heating ? [] : ['reserve-active'],
    });
  }
  return { poll: { ...poll, samples }, assessments };
}
