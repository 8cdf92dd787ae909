import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { LoggedCall } from '../../../sandbox/request-log.js';
import { useControl, useLive } from '../api.js';
import { Badge, Card, CopyCurl, Empty, Json, Loading, OutcomeBadge, Problem } from '../parts.js';
import { Webhooks } from './webhooks.js';

const KEPT = 500;

function CallRow({ call }: { call: LoggedCall }): JSX.Element {
  const [open, setOpen] = useState(false);
  const { startedAt, operation, method, url, scenario, durationMs, requestId, keyId, request, reply, curl } = call;
  return (
    <details class="row" onToggle={({ currentTarget }) => setOpen(currentTarget.open)}>
      <summary>
        <span class="soft time">{new Date(startedAt).toLocaleTimeString('en-GB')}</span>
        <b class="name">{operation ?? 'Unknown path'}</b>
        <code class="grow clipped soft">
          {method} {url.replace(/^\w+:\/\/[^/]*/, '')}
        </code>
        {scenario && <Badge tone="bad">{scenario}</Badge>}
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
            <span class="soft">
              Request {requestId} · key {keyId ?? 'refused'}
            </span>
          </div>
        </div>
      )}
    </details>
  );
}

export function Traffic(): JSX.Element {
  const control = useControl();
  const [words, setWords] = useState('');
  const [onlyTrouble, setOnlyTrouble] = useState(false);
  const { data: calls, error } = useLive<LoggedCall[]>(async (known = []) => {
    // The newest known call is asked for again: if it is gone, the hotel was reset or the server restarted.
    const [newest] = known;
    const read = async (after: number): Promise<LoggedCall[]> =>
      (await control<{ requests: LoggedCall[] }>('GET', `/requests?limit=${KEPT}&after=${after}`)).requests;
    const fresh = await read(newest ? newest.number - 1 : 0);
    if (!newest) return fresh;
    if (fresh.at(-1)?.requestId !== newest.requestId) return read(0);
    return fresh.length === 1 ? known : [...fresh, ...known.slice(1)].slice(0, KEPT);
  });
  const shown = calls?.filter(
    (call) =>
      (!onlyTrouble || call.returnCode !== 0) &&
      JSON.stringify([call.operation, call.url, call.requestId, call.scenario, call.request, call.reply])
        .toLowerCase()
        .includes(words.toLowerCase()),
  );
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
  return (
    <div class="stack">
      <Problem text={error} />
      <Card title="Kiosk calls" aside={filters}>
        {!calls && !error && <Loading />}
        {calls?.length === 0 && (
          <Empty>
            No kiosk has called yet. Point one at this server, or try the <a href="#kiosk">virtual kiosk</a>.
          </Empty>
        )}
        {!!calls?.length && shown?.length === 0 && <Empty>No call fits the filter.</Empty>}
        <div class="scrolling">
          {shown?.map((call) => (
            <CallRow key={call.number} call={call} />
          ))}
        </div>
      </Card>
      <Webhooks />
    </div>
  );
}
