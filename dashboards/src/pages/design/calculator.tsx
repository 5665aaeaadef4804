import type { VNode } from 'preact';
import { descriptors } from '../../../../src/applications/index.js';
import type { CatalogueListing, DesignKind } from '../../api/types.js';
import { useResource } from '../../api/use-resource.js';
import { useFormat } from '../../format/use-format.js';
import { useSelection } from '../../state/store.js';
import { Card } from '../../ui/card.js';
import { Icon } from '../../ui/icon.js';
import { Empty, Loaded } from '../../ui/states.js';
import { calculations, isOutdated } from './calculations.js';
import { CalculatorForm } from './calculator-form.js';
import { DesignAnswer } from './design-answer.js';
import { kindApplications } from './questions.js';

const kinds = Object.keys(kindApplications) as DesignKind[];

function Sizing({ kind, catalogue }: { kind: DesignKind; catalogue: CatalogueListing }): VNode {
  const { units } = useFormat();
  const calculation = useSelection(calculations, ({ byKey }) => byKey[`${kind} ${units}`]) ?? {};
  const result = calculation.answer?.result;
  return (
    <div class="calculator">
      <Card
        title={descriptors[kindApplications[kind]].label}
        hint={
          calculation.typed
            ? 'Your values are kept while this tab is open.'
            : 'The values are an example. Replace them with yours.'
        }
      >
        <CalculatorForm key={units} kind={kind} catalogue={catalogue} />
      </Card>
      {result ? (
        <DesignAnswer result={result} isOutdated={isOutdated(calculation)} />
      ) : (
        <div class="placeholder">
          <Empty icon="ruler" title="Cables that fit appear here">
            Each comes with its length, circuits and bill of materials. Have an electrician confirm
            the design before you order.
          </Empty>
        </div>
      )}
    </div>
  );
}

export function Calculator(): VNode {
  const kind = useSelection(calculations, (all) => all.kind);
  return (
    <>
      <div class="kinds" role="group" aria-label="What is to be heated">
        {kinds.map((each) => {
          const { label, icon } = descriptors[kindApplications[each]];
          return (
            <button
              key={each}
              type="button"
              class="card"
              aria-pressed={each === kind}
              onClick={() => calculations.set({ ...calculations.value, kind: each })}
            >
              <Icon name={icon} />
              {label}
            </button>
          );
        })}
      </div>
      <Loaded resource={useResource<CatalogueListing>('design/catalogue')}>
        {(catalogue) => <Sizing key={kind} kind={kind} catalogue={catalogue} />}
      </Loaded>
    </>
  );
}
