import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { descriptors } from '../../../../src/applications/index.js';
import { recognisedNames } from '../../../../src/design/catalogue/recognise.js';
import { isListed, type Entry } from '../../../../src/site/circuit-entry.js';
import type { Application, CatalogueListing, Remark } from '../../api/types.js';
import { useResource } from '../../api/use-resource.js';
import { capitalise } from '../../format/text.js';
import { useFormat } from '../../format/use-format.js';
import { CheckField, NoteField, SelectField, TextField } from '../../ui/fields.js';
import {
  DONT_KNOW,
  mainQuestions,
  moreQuestions,
  notesQuestion,
  textsOf,
  type Question,
} from './circuit-questions.js';
import './installed.css';

interface Props {
  entry: Entry;
  /** Each takes the place of its field's hint. */
  remarks?: Remark[];
}

export function CircuitFields({ entry, remarks = [] }: Props): VNode {
  const format = useFormat();
  const texts = textsOf(entry, format);
  const [application, setApplication] = useState(texts.application);
  const cables = useResource<CatalogueListing>('design/catalogue').data?.cables ?? [];
  const cableNames = [...cables.map(({ name }) => name), ...recognisedNames];
  const hasPipe =
    !application || descriptors[application as Application].design.keys.includes('pipe');
  const remarkOn = (key: string): string | undefined =>
    remarks.find((each) => each.key === key)?.message;

  function field({ key, label, hint, unit, choices, kind }: Question): VNode | null {
    const isBesideThePoint = !hasPipe && /^(pipe|medium)/.test(key) && texts[key] === undefined;
    if (isBesideThePoint || isListed(entry, key)) return null;
    const common = {
      name: key,
      label,
      initial: texts[key],
      hint: capitalise(remarkOn(key) ?? hint ?? ''),
    };
    if (kind === 'tick') return <CheckField key={key} {...common} />;
    if (kind === 'note') return <NoteField key={key} {...common} />;
    if (choices) {
      const own = key === 'application' && { required: true, onChange: setApplication };
      return <SelectField key={key} {...common} {...own} choices={choices} />;
    }
    return (
      <TextField
        key={key}
        {...common}
        unit={unit && format.unit(unit)}
        placeholder={key === 'name' ? undefined : DONT_KNOW}
        suggestions={key === 'cable.type' ? cableNames : undefined}
      />
    );
  }

  const lists = ['cable', 'pipe'].filter((key) => isListed(entry, key));
  return (
    <>
      <p class="hint">
        Only the application is needed. Without a cable, the load is learned.{' '}
        {lists.length > 0 &&
          `Its ${lists.join(' and ')} has several parts: change those in the site file.`}
      </p>
      <div class="fields circuit-fields">{mainQuestions.map(field)}</div>
      <details {...(moreQuestions.some(({ key }) => remarkOn(key)) && { open: true })}>
        <summary>More details</summary>
        <div class="stack">
          <div class="fields circuit-fields">{moreQuestions.map(field)}</div>
          {field(notesQuestion)}
        </div>
      </details>
    </>
  );
}
