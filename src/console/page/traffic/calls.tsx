// The call row and the filter. The reference PMS and `watch` both use them in their traffic views.
import type { ComponentChildren, JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { ShownCall } from '../../../transcript/shown-call.js';
import { Badge, CopyCurl, Json, OutcomeBadge } from '../parts.js';

export const KEPT = 500;

export function CallRow({
  call,
  badge,
  footnote,
  notOffered,
}: {
  call: ShownCall;
  badge?: ComponentChildren;
  footnote?: string;
  /** Replaces the HTTP status, which is not an error for an optional operation that the PMS does not have. */
  notOffered?: string;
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
        {notOffered ? <Badge tone="">{notOffered}</Badge> : <OutcomeBadge {...call} />}
        <span class="soft time number">{Math.round(durationMs)} ms</span>
      </summary>
      {open && (
        <div class="unfolded">
          <div class="pair">
            <Json label="Request" value={request ?? `${method} ${url}`} />
            <Json label="Reply" value={reply ?? 'The PMS sent no reply.'} />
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

export function useCallFilter(): [filters: JSX.Element, matches: (call: ShownCall, isError?: boolean) => boolean] {
  const [words, setWords] = useState('');
  const [onlyErrors, setOnlyErrors] = useState(false);
  const filters = (
    <span class="legend">
      <label class="check">
        <input type="checkbox" onChange={({ currentTarget }) => setOnlyErrors(currentTarget.checked)} /> Only refusals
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
    (call, isError = call.returnCode !== 0) =>
      (!onlyErrors || isError) &&
      (!words ||
        JSON.stringify(Object.values({ ...call, curl: '' }))
          .toLowerCase()
          .includes(words.toLowerCase())),
  ];
}
