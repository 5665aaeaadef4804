import type { VNode } from 'preact';
import { api } from '../../api/client.js';
import type { CatalogueListing, DesignKind, DesignResult } from '../../api/types.js';
import { nested, withUnit } from '../../format/typed-values.js';
import { useFormat } from '../../format/use-format.js';
import { CheckField, SelectField, TextField } from '../../ui/fields.js';
import { Form, type FormValues } from '../../ui/form.js';
import { questionsFor, type Question } from './questions.js';

function QuestionField({ question }: { question: Question }): VNode {
  const format = useFormat();
  const { key, label, unit, example, choices, yesNo } = question;
  const field = { name: key, label, initial: example?.[format.units === 'us' ? 1 : 0] };
  if (yesNo) return <CheckField {...field} />;
  if (choices) return <SelectField {...field} choices={choices} />;
  return <TextField {...field} required={!!example} unit={unit && format.unit(unit)} />;
}

function QuestionFields({ questions }: { questions: Question[] }): VNode {
  return (
    <div class="fields">
      {questions.map((question) => (
        <QuestionField key={question.key} question={question} />
      ))}
    </div>
  );
}

interface Props {
  kind: DesignKind;
  catalogue: CatalogueListing;
  onResult: (result: DesignResult | undefined) => void;
}

export function CalculatorForm({ kind, catalogue, onResult }: Props): VNode {
  const format = useFormat();
  const { main, more } = questionsFor(kind, catalogue, format.units);

  async function calculate(values: FormValues): Promise<void> {
    const answers = [...main, ...more].flatMap(({ key, unit, yesNo }) => {
      const typed = values[key];
      if (typed === undefined) return [];
      return [[key, yesNo ?? (unit ? withUnit(typed, format.unit(unit)) : typed)] as const];
    });
    const request = { ...nested(Object.fromEntries(answers)), units: format.units };
    // A refusal must not leave the answer to an earlier question standing.
    onResult(undefined);
    onResult(await api<DesignResult>('POST', `design/${kind}`, request));
  }

  return (
    <Form submitLabel="Calculate" onSubmit={calculate}>
      <QuestionFields questions={main} />
      <details>
        <summary>More details</summary>
        <div class="stack">
          <p class="hint">An empty field takes the usual value.</p>
          <QuestionFields questions={more} />
        </div>
      </details>
    </Form>
  );
}
