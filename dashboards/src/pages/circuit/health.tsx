import type { VNode } from 'preact';
import { yardstickWords } from '../../../../src/findings/words/yardstick.js';
import { coverageText, formatNumber } from '../../../../src/units/format.js';
import { api, path, withQuery } from '../../api/client.js';
import type { CircuitDiagnosis, HistoryView } from '../../api/types.js';
import { useResource, type Resource } from '../../api/use-resource.js';
import { useFormat, type Format } from '../../format/use-format.js';
import { useMay } from '../../state/session.js';
import { Card } from '../../ui/card.js';
import { FormButton } from '../../ui/dialog.js';
import { Facts, type Fact } from '../../ui/facts.js';
import { NoteField, SelectField, type Choice } from '../../ui/fields.js';
import { Loaded } from '../../ui/states.js';
import { toast } from '../../ui/toasts.js';

const ARCTIC_C = -30;
const ENERGY_POINTS = 400;
const ENERGY_REFRESH_MS = 300_000;

const repairs: Choice[] = [
  ['all', 'The cable and the pipe insulation'],
  ['current', 'The cable'],
  ['heat-loss', 'The pipe insulation'],
];

const percent = (share: number): string => `${formatNumber(share * 100, 0)}\u00a0%`;
const whole = (amount: number): string => Math.round(amount).toLocaleString('en');

function currentFacts({ lastHeating, baseline, load }: CircuitDiagnosis, format: Format): Fact[] {
  const facts: Fact[] = [];
  if (lastHeating) {
    const { current, expectedCurrent, verdict } = lastHeating;
    const expected = format.range(expectedCurrent.min, expectedCurrent.max, 'A');
    const text = `${format.quantity(current, 'A')}, ${verdict === 'normal' ? 'within' : verdict === 'low' ? 'below' : 'above'} ${expected}`;
    facts.push([
      'Last heating',
      <span class={verdict === 'normal' ? undefined : 'toned tone-medium'}>{text}</span>,
    ]);
  }
  if (baseline) {
    const { state, ratio, progress } = baseline;
    const paper = load.paperwork === 'design' ? 'the design’s' : 'what the site file gives';
    const normal =
      ratio === null
        ? load.current !== null && format.quantity(load.current, 'A')
        : `${percent(ratio)} of ${paper}`;
    facts.push(
      [
        'Normal current',
        state === 'learning' ? `Being learned, ${percent(progress)} done` : normal,
      ],
      ['Yardstick', yardstickWords(load, format.date)],
    );
  }
  return facts;
}

/** For a hot-water pipe, a limit far down in the frost is arithmetic that tells nobody anything. */
function coldestAirC({ heatLoss, hotWater }: CircuitDiagnosis): number | null {
  const coldestC = heatLoss?.coldestAmbient ?? null;
  return hotWater && coldestC !== null && coldestC < ARCTIC_C ? null : coldestC;
}

function heatLossFacts(diagnosis: CircuitDiagnosis, format: Format): Fact[] {
  if (!diagnosis.heatLoss) return [];
  const { state, measured, design, freezingAmbient, basis } = diagnosis.heatLoss;
  const limit = (ambientC: number | null): string | false =>
    ambientC !== null &&
    `${format.quantity(ambientC, '°C', 0)}${basis === 'design' ? ', by design' : ''}`;
  const loss =
    measured !== null && design
      ? `${percent(measured / design)} of the design’s`
      : 'Being learned on cold days';
  return [
    ['Heat loss', state === 'high' ? <span class="toned tone-medium">High: {loss}</span> : loss],
    ['Holds its setpoint down to', limit(coldestAirC(diagnosis))],
    ['Stays above freezing down to', limit(freezingAmbient)],
  ];
}

/** From the history, so that it is the figure of the exports and the reports. */
function EnergySince({ id, since }: { id: string; since: string }): VNode {
  const query = { quantity: 'energyUsed', from: since, points: ENERGY_POINTS };
  const address = withQuery(path`circuits/${id}/history`, query);
  const { data, error } = useResource<HistoryView>(address, { refreshMs: ENERGY_REFRESH_MS });
  if (!data?.total) return <>{error ? 'Not available' : '…'}</>;
  const { energy, coverage } = data.total;
  if (energy === null) return <>Not measured</>;
  return <>{`${whole(energy)} kWh in ${coverageText(coverage)} of that time`}</>;
}

function counterFacts({ circuit, counters }: CircuitDiagnosis, format: Format): Fact[] {
  const { since, runHours, switchCycles, energySource } = counters;
  if (since === null) return [];
  return [
    ['Watched since', format.date(since)],
    ['Time heating', `${whole(runHours)} h`],
    ['Starts', whole(switchCycles)],
    [
      energySource === 'current' ? 'Energy, by the current' : 'Energy',
      energySource !== null && <EnergySince id={circuit} since={since} />,
    ],
  ];
}

export function HealthCard({
  id,
  diagnosis,
}: {
  id: string;
  diagnosis: Resource<CircuitDiagnosis>;
}): VNode {
  const format = useFormat();
  const relearn = useMay('operator') && diagnosis.data?.baseline && (
    <FormButton
      text="Relearn after a repair"
      title="Learn this circuit anew?"
      submitLabel="Relearn"
      button={{ kind: 'quiet' }}
      onSubmit={async (values) => {
        await api('POST', path`circuits/${id}/baseline/reset`, values);
        toast('The circuit is being learned anew.');
        diagnosis.reload();
      }}
    >
      <p class="muted">
        Heatwarden forgets what was normal here, and goes by the site file until it has learned
        again. Do this only after a repair or a change: a fault that is there now may be learned as
        normal.
      </p>
      {diagnosis.data.heatLoss && (
        <SelectField name="part" label="What was repaired" choices={repairs} />
      )}
      <NoteField name="comment" label="Comment (optional)" />
    </FormButton>
  );
  return (
    <Card title="Condition and use" actions={relearn}>
      <Loaded resource={diagnosis}>
        {(data) => {
          const facts = [currentFacts, heatLossFacts, counterFacts].flatMap((of) =>
            of(data, format),
          );
          return facts.length > 0 ? (
            <Facts facts={facts} />
          ) : (
            <p class="muted">Nothing has been measured yet.</p>
          );
        }}
      </Loaded>
      {diagnosis.data && coldestAirC(diagnosis.data) !== null && (
        <p class="hint">The cold that it can withstand is that of a cable without a fault.</p>
      )}
    </Card>
  );
}
