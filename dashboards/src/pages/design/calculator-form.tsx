import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { api } from '../../api/client.js';
import type { CatalogueListing, DesignKind, DesignResult } from '../../api/types.js';
import { nested, withUnit } from '../../format/typed-values.js';
import { useFormat } from '../../format/use-format.js';
import { CheckField, SelectField, TextField } from '../../ui/fields.js';
import { Form, type FormValues } from '../../ui/form.js';
import { calculations, remember } from './calculations.js';
import { questionsFor, type Question } from './questions.js';

function QuestionField({ question, typed }: { question: Question; typed?: FormValues }): VNode {
  const format = useFormat();
  const { key, label, unit, example, choices, yesNo } = question;
  const initial = typed ? typed[key] : example?.[format.units === 'us' ? 1 : 0];
  const field = { name: key, label, initial };
  if (yesNo) return <CheckField {...field} />;
  if (choices) return <SelectField {...field} choices={choices} />;
  return <TextField {...field} required={!!example} unit={unit && format.unit(unit)} />;
}

function QuestionFields({
  questions,
  typed,
}: {
  questions: Question[];
  typed?: FormValues;
}): VNode {
  return (
    <div class="fields">
      {questions.map((question) => (
        <QuestionField key={question.key} question={question} typed={typed} />
      ))}
    </div>
  );
}

interface Props {
  kind: DesignKind;
  catalogue: CatalogueListing;
}

export function CalculatorForm({ kind, catalogue }: Props): VNode {
  const format = useFormat();
  const { main, more } = questionsFor(kind, catalogue, format.units);
  const key = `${kind} ${format.units}` as const;
  const [typed] = useState(calculations.value.byKey[key]?.typed);

  async function calculate(values: FormValues): Promise<void> {
    const answers = [...main, ...more].flatMap(({ key: name, unit, yesNo }) => {
      const text = values[name];
      if (text === undefined) return [];
      return [[name, yesNo ?? (unit ? withUnit(text, format.unit(unit)) : text)] as const];
    });
    const request = { ...nested(Object.fromEntries(answers)), units: format.units };
    // A refusal must not leave the answer to an earlier question standing.
    remember(key, { typed: values, answer: undefined });
    const result = await api<DesignResult>('POST', `design/${kind}`, request);
    remember(key, { answer: { asked: values, result } });
  }

  return (
    <Form
      submitLabel="Calculate"
      onSubmit={calculate}
      onInput={(values) => remember(key, { typed: values })}
    >
      <QuestionFields questions={main} typed={typed} />
      <details>
        <summary>More details</summary>
        <div class="stack">
          <p class="hint">An empty field takes the usual value.</p>
          <QuestionFields questions={more} typed={typed} />
        </div>
      </details>
    </Form>
  );
}
