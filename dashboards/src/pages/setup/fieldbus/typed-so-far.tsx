import type { ComponentChildren, VNode } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { valuesOf, type FormValues } from '../../../ui/form.js';

type Fill = (values: Record<string, string>) => void;

/** For fields of a form that follow what the others hold. `fill` sets fields as a person would. */
export function TypedSoFar(props: {
  children: (values: FormValues, fill: Fill) => ComponentChildren;
}): VNode {
  const element = useRef<HTMLDivElement>(null);
  const [values, setValues] = useState<FormValues>({});

  function read(): void {
    const form = element.current?.closest('form');
    const now = form ? valuesOf(form) : {};
    setValues((last) => (JSON.stringify(last) === JSON.stringify(now) ? last : now));
  }
  // Fields come and go with the values, so it looks again after each rendering.
  useLayoutEffect(read);

  const fill: Fill = (given) => {
    for (const [name, value] of Object.entries(given)) {
      const field = element.current?.closest('form')?.elements.namedItem(name);
      if (!(field instanceof HTMLSelectElement || field instanceof HTMLInputElement)) continue;
      field.value = value;
      field.dispatchEvent(new Event('input', { bubbles: true }));
    }
  };

  return (
    <div class="stack" ref={element} onInput={read}>
      {props.children(values, fill)}
    </div>
  );
}
