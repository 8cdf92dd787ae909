import type { ComponentChildren, JSX } from 'preact';
import { type Fields, submitted } from '../parts.js';

interface Props {
  title: string;
  /** The label of the main button, if there is one. */
  next?: string | false;
  /** A second button, which submits `choice: 'other'`. */
  other?: string | false;
  submit(fields: Fields): void;
  children?: ComponentChildren;
}

export function Screen({ title, next, other, submit, children }: Props): JSX.Element {
  return (
    <form class="screen" onSubmit={submitted(submit)}>
      <h2 tabIndex={-1}>{title}</h2>
      <div class="screen-body">{children}</div>
      <footer>
        {next && (
          <button type="submit" class="primary">
            {next}
          </button>
        )}
        {other && (
          <button type="submit" name="choice" value="other" formNoValidate>
            {other}
          </button>
        )}
      </footer>
    </form>
  );
}

export interface Tile {
  value: string;
  title: string;
  detail?: string;
  disabled?: boolean;
}

/** Large buttons. Each button submits its value as `choice`. */
export function Tiles({ tiles }: { tiles: Tile[] }): JSX.Element {
  return (
    <div class="tiles">
      {tiles.map(({ value, title, detail, disabled }) => (
        <button key={value} type="submit" name="choice" value={value} disabled={disabled}>
          <b>{title}</b>
          {detail && <span class="soft">{detail}</span>}
        </button>
      ))}
    </div>
  );
}

export function Bill({ lines }: { lines: [label: string, amount: string][] }): JSX.Element {
  return (
    <dl class="bill">
      {lines.map(([label, amount]) => (
        <div key={label}>
          <dt>{label}</dt>
          <dd>{amount}</dd>
        </div>
      ))}
    </dl>
  );
}
