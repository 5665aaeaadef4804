import type { ComponentChildren, VNode } from 'preact';
import { useEffect, useId, useLayoutEffect, useRef } from 'preact/hooks';
import { useHasLapsed } from '../state/session.js';
import { Store, useStore } from '../state/store.js';
import { Button, type ButtonProps } from './button.js';
import { Form, type FormProps } from './form.js';

interface Opened {
  key: number;
  title: string;
  content: (close: () => void) => ComponentChildren;
}

// One dialog, outside the page: a live update that moves or removes a row must not take away
// what someone is typing about it.
const dialogStore = new Store<Opened | undefined>(undefined);
let lastKey = 0;

export function openDialog(title: string, content: Opened['content']): void {
  dialogStore.set({ key: ++lastKey, title, content });
}

interface Question extends Omit<FormProps, 'onCancel'> {
  title: string;
}

/** Asks for details or a confirmation. The dialog closes once `onSubmit` has succeeded. */
export function askInDialog({ title, onSubmit, ...form }: Question): void {
  openDialog(title, (close) => (
    <Form {...form} onSubmit={(values) => onSubmit(values).then(close)} onCancel={close} />
  ));
}

/** Gives a way back to the focused button; or, if that has gone meanwhile, to where it was. */
function rememberFocus(): () => void {
  const trail: HTMLElement[] = [];
  for (
    let place = document.activeElement;
    place instanceof HTMLElement;
    place = place.parentElement
  )
    trail.push(place);
  return () => {
    const nearest = trail.find(({ isConnected }) => isConnected);
    if (!nearest || nearest === trail[0]) return;
    nearest.tabIndex = -1;
    nearest.focus({ preventScroll: true });
  };
}

/** The browser keeps the focus inside, and Escape closes it. */
function Dialog({ opened }: { opened: Opened }): VNode {
  const element = useRef<HTMLDialogElement>(null);
  const titleId = useId();
  // It makes way for the sign-in page, and comes back with what was typed.
  const hasLapsed = useHasLapsed();
  function close(): void {
    if (dialogStore.value === opened) dialogStore.set(undefined);
  }
  useLayoutEffect(() => {
    if (hasLapsed) return undefined;
    const dialog = element.current;
    const restoreFocus = rememberFocus();
    dialog?.showModal();
    dialog?.querySelector<HTMLElement>('input, select, textarea')?.focus();
    // Closing, rather than only removing it, hands the focus back.
    return () => {
      dialog?.close();
      restoreFocus();
    };
  }, [hasLapsed]);
  return (
    <dialog ref={element} aria-labelledby={titleId} onClose={hasLapsed ? undefined : close}>
      <header>
        <h2 id={titleId}>{opened.title}</h2>
        <Button kind="quiet" icon="close" label="Close" onClick={close} />
      </header>
      <div class="stack">{opened.content(close)}</div>
    </dialog>
  );
}

export function Dialogs(): VNode | null {
  const opened = useStore(dialogStore);
  useEffect(() => {
    const close = (): void => dialogStore.set(undefined);
    addEventListener('hashchange', close);
    return () => {
      removeEventListener('hashchange', close);
      close();
    };
  }, []);
  return opened ? <Dialog key={opened.key} opened={opened} /> : null;
}

interface FormButtonProps extends Question {
  text: string;
  button?: Omit<ButtonProps, 'onClick' | 'children'>;
}

export function FormButton({ text, button, ...question }: FormButtonProps): VNode {
  return (
    <Button {...button} onClick={() => askInDialog(question)}>
      {text}
    </Button>
  );
}
