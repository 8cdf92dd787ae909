// Small components that all views use.
import type { ComponentChildren, JSX } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { parseJson } from '../../../contract/json.js';
import { messageOf } from '../../setup/errors.js';

interface Children {
  children: ComponentChildren;
}

export type Fields = Record<string, string>;

export const Loading = (): JSX.Element => (
  <p class="empty loading" role="status">
    Loading…
  </p>
);
export const Empty = ({ children }: Children): JSX.Element => <p class="empty">{children}</p>;
export const Problem = ({ text }: { text: string | undefined }): JSX.Element | null =>
  text ? (
    <p class="problem" role="alert">
      {text}
    </p>
  ) : null;
export const Badge = ({ tone, children }: Children & { tone: string }): JSX.Element => (
  <span class={`badge ${tone}`}>{children}</span>
);

export function Card({ title, aside, children }: Children & { title: string; aside?: ComponentChildren }): JSX.Element {
  return (
    <section class="card" aria-label={title}>
      <header>
        <h2>{title}</h2>
        {aside}
      </header>
      {children}
    </section>
  );
}

export function Field({ label, children }: Children & { label: string }): JSX.Element {
  return (
    // biome-ignore lint/a11y/noLabelWithoutControl: the control is the child
    <label class="field">
      <span>{label}</span>
      {children}
    </label>
  );
}

export function Choice({
  label,
  name,
  options,
}: {
  label: string;
  name: string;
  options: (string | [value: string, text: string])[];
}): JSX.Element {
  const pairs = options.map((option) => (typeof option === 'string' ? [option, option] : option));
  return (
    <Field label={label}>
      <select name={name}>
        {pairs.map(([value, text]) => (
          <option key={value} value={value}>
            {text}
          </option>
        ))}
      </select>
    </Field>
  );
}

export function Count({
  label,
  name,
  value,
  least,
}: {
  label: string;
  name: string;
  value: number;
  least: number;
}): JSX.Element {
  return (
    <Field label={label}>
      <input name={name} type="number" min={least} max={365} defaultValue={String(value)} required />
    </Field>
  );
}

/** A submit handler that gets the form's fields, including the value of the pressed button. */
export const submitted =
  (handle: (fields: Fields) => unknown) =>
  (event: SubmitEvent): void => {
    event.preventDefault();
    handle(Object.fromEntries(new FormData(event.target as HTMLFormElement, event.submitter)) as Fields);
  };

/** Runs an action, and keeps its error message so that the page can show it. */
export function useAction(): [problem: string | undefined, run: (action: () => Promise<unknown>) => Promise<void>] {
  const [problem, setProblem] = useState<string>();
  return [
    problem,
    (action) =>
      action().then(
        () => setProblem(undefined),
        (error: unknown) => setProblem(messageOf(error)),
      ),
  ];
}

export function Dialog({
  title,
  close,
  wide,
  children,
}: Children & { title: string; close(): void; wide?: boolean }): JSX.Element {
  const dialog = useRef<HTMLDialogElement>(null);
  useEffect(() => {
    const opener = document.activeElement;
    dialog.current?.showModal();
    dialog.current?.querySelector<HTMLElement>('input, select')?.focus();
    return () => {
      if (opener instanceof HTMLElement) setTimeout(() => opener.focus());
    };
  }, []);
  return (
    <dialog ref={dialog} class={wide ? 'wide' : ''} aria-label={title} onClose={close}>
      <header>
        <h2>{title}</h2>
        <button type="button" class="quiet" onClick={close}>
          Close
        </button>
      </header>
      {children}
    </dialog>
  );
}

export function Json({ label, value }: { label: string; value: unknown }): JSX.Element | null {
  if (value === null || value === undefined || value === '') return null;
  const parsed = typeof value === 'string' ? parseJson(value) : value;
  return (
    <figure class="json">
      <figcaption>{label}</figcaption>
      <pre>{parsed === undefined ? String(value) : JSON.stringify(parsed, null, 2)}</pre>
    </figure>
  );
}

export function CopyCurl({ line }: { line: string }): JSX.Element {
  const [state, setState] = useState<'idle' | 'copied' | 'shown'>('idle');
  // A page loaded over plain HTTP from another machine cannot use the clipboard. It shows the line instead.
  const copy = async (): Promise<void> => navigator.clipboard.writeText(line);
  if (state === 'shown') return <Json label="curl" value={line} />;
  return (
    <button
      type="button"
      onClick={() =>
        copy().then(
          () => setState('copied'),
          () => setState('shown'),
        )
      }
    >
      {state === 'copied' ? 'Copied' : 'Copy as curl'}
    </button>
  );
}

export function OutcomeBadge({
  status,
  returnCode,
}: {
  status: number | null | undefined;
  returnCode: number | null | undefined;
}): JSX.Element {
  if (!status) return <Badge tone="bad">no reply</Badge>;
  const isValidReply = status < 300 && typeof returnCode === 'number';
  return (
    <Badge tone={isValidReply ? (returnCode === 0 ? 'good' : 'caution') : 'bad'}>
      {status} · {returnCode ?? 'no returnCode'}
    </Badge>
  );
}
