// What the reference's traffic view and that of `watch` share.
import type { ComponentChildren, JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { ShownCall } from '../../../transcript/shown-call.js';
import { CopyCurl, Json, OutcomeBadge } from '../parts.js';

export const KEPT = 500;

export function CallRow({
  call,
  badge,
  footnote,
}: {
  call: ShownCall;
  badge?: ComponentChildren;
  footnote?: string;
}): JSX.Element {
  const [open, setOpen] = useState(false);
  const { startedAt, operation, method, url, durationMs, request, reply, curl } = call;
  return (
    <details class="row" onToggle={({ currentTarget }) => setOpen(currentTarget.open)}>
      <summary>
        <span class="soft time">{new Date(startedAt).toLocaleTimeString('en-GB')}</span>
        <b class="name">{operation ?? 'Unknown path'}</b>
        <code class="grow clipped soft">
          {method} {url.replace(/^\w+:\/\/[^/]*/, '')}
        </code>
        {badge}
        <OutcomeBadge {...call} />
        <span class="soft time number">{Math.round(durationMs)} ms</span>
      </summary>
      {open && (
        <div class="unfolded">
          <div class="pair">
            <Json label="Request" value={request ?? `${method} ${url}`} />
            <Json label="Reply" value={reply ?? 'None was sent.'} />
          </div>
          <div class="toolbar">
            <CopyCurl line={curl} />
            <span class="soft">{footnote}</span>
          </div>
        </div>
      )}
    </details>
  );
}

export function useCallFilter(): [filters: JSX.Element, fits: (call: ShownCall, hasFindings?: boolean) => boolean] {
  const [words, setWords] = useState('');
  const [onlyTrouble, setOnlyTrouble] = useState(false);
  const filters = (
    <span class="legend">
      <label class="check">
        <input type="checkbox" onChange={({ currentTarget }) => setOnlyTrouble(currentTarget.checked)} /> Only refusals
        and failures
      </label>
      <input
        type="search"
        aria-label="Filter calls"
        placeholder="Operation, code or any text"
        onInput={({ currentTarget }) => setWords(currentTarget.value)}
      />
    </span>
  );
  return [
    filters,
    (call, hasFindings = false) =>
      (!onlyTrouble || call.returnCode !== 0 || hasFindings) &&
      (!words ||
        JSON.stringify(Object.values({ ...call, curl: '' }))
          .toLowerCase()
          .includes(words.toLowerCase())),
  ];
}
