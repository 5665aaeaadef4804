import type { VNode } from 'preact';
import { checkNames, checkTitles } from '../../../../src/maintenance/model.js';
import { api, path } from '../../api/client.js';
import type { InspectionView } from '../../api/types.js';
import { useResource } from '../../api/use-resource.js';
import { signed } from '../../format/text.js';
import { useFormat } from '../../format/use-format.js';
import { useLive } from '../../state/live.js';
import { useMay } from '../../state/session.js';
import { Badge } from '../../ui/badge.js';
import { FormButton, openDialog } from '../../ui/dialog.js';
import { Facts, type Fact } from '../../ui/facts.js';
import { TextField } from '../../ui/fields.js';
import { Notice } from '../../ui/notice.js';
import { Loaded } from '../../ui/states.js';
import { toast } from '../../ui/toasts.js';
import { CircuitName } from '../circuit/circuit-name.js';
import { changesBetween, measuredText } from './inspection-changes.js';
import { measurementNames, measurements } from './inspection-values.js';
import { recordLink, stageWords, verdictLooks } from './maintenance-words.js';

export function InspectionDetails({ inspection }: { inspection: InspectionView }): VNode {
  const format = useFormat();
  const measured = measurementNames.map((name): Fact => [
    measurements[name].label,
    measuredText(inspection, name, format),
  ]);
  const passed = checkNames.filter((name) => inspection.checks[name]);
  return (
    <>
      {inspection.findings
        .filter(({ check, verdict }) => verdict !== 'pass' || check in measurements)
        .map(({ check, verdict, message }) => (
          <Notice key={check} tone={verdictLooks[verdict].tone} icon={verdictLooks[verdict].icon}>
            {message}
          </Notice>
        ))}
      <Facts
        facts={[
          ['Circuit', <CircuitName id={inspection.circuit} />],
          ['Result', <Badge {...verdictLooks[inspection.verdict]} />],
          [stageWords[inspection.stage], format.date(inspection.date)],
          ...measured,
          ['Checks passed', passed.map((name) => checkTitles[name]).join(', ')],
          ['Inspector', inspection.inspector],
          ['Instrument', inspection.instrument],
          ['Notes', inspection.notes],
        ]}
      />
    </>
  );
}

function deedOf({ corrects, withdrawn }: InspectionView): string {
  if (withdrawn) return 'Withdrawn';
  return corrects === null ? 'Recorded' : 'Corrected';
}

function Versions({ versions }: { versions: InspectionView[] }): VNode {
  const format = useFormat();
  const circuits = useLive((live) => live.circuits);
  const changesTo = (version: InspectionView, before?: InspectionView): string[] =>
    before ? changesBetween(before, version, format, (id) => circuits.get(id)?.name ?? id) : [];
  return (
    <ol class="steps">
      {versions.map((version, index) => (
        <li key={version.id}>
          <time class="hint" dateTime={version.recordedAt}>
            {format.dateTime(version.recordedAt)}
          </time>
          <div>
            <p>{signed(deedOf(version), { by: version.recordedBy, comment: version.reason })}</p>
            {changesTo(version, versions[index - 1]).map((change) => (
              <p key={change} class="muted">
                {change}
              </p>
            ))}
          </div>
        </li>
      ))}
    </ol>
  );
}

function Record({ id, onChanged }: { id: number; onChanged: () => void }): VNode {
  const resource = useResource<InspectionView & { history: InspectionView[] }>(
    path`inspections/${id}`,
  );
  const mayCorrect = useMay('operator');

  async function withdraw(reason: string | undefined): Promise<void> {
    await api('POST', path`inspections/${id}/corrections`, { reason, withdrawn: true });
    toast('The inspection is withdrawn.');
    onChanged();
  }

  return (
    <Loaded resource={resource}>
      {(inspection) => (
        <>
          <InspectionDetails inspection={inspection} />
          <Versions versions={inspection.history} />
          {mayCorrect && (
            <div class="actions">
              <a class="button" href={recordLink({ corrects: id })}>
                Correct
              </a>
              <FormButton
                text="Withdraw"
                title="Withdraw this inspection?"
                submitLabel="Withdraw"
                danger
                onSubmit={({ reason }) => withdraw(reason)}
              >
                <p class="muted">It stays on record, but no longer counts.</p>
                <TextField name="reason" label="Reason" required />
              </FormButton>
            </div>
          )}
        </>
      )}
    </Loaded>
  );
}

export function showInspection(id: number, onChanged: () => void): void {
  openDialog('Inspection', () => <Record id={id} onChanged={onChanged} />);
}
