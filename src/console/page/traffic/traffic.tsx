import type { JSX } from 'preact';
import type { LoggedCall } from '../../../sandbox/request-log.js';
import { useControl, useLive } from '../api.js';
import { Badge, Card, Empty, Loading, Problem } from '../parts.js';
import { CallRow, KEPT, useCallFilter } from './calls.js';
import { Webhooks } from './webhooks.js';

export function Traffic(): JSX.Element {
  const control = useControl();
  const [filters, matches] = useCallFilter();
  const { data: calls, error } = useLive<LoggedCall[]>(async (known = []) => {
    // Read the newest known call again. If it is gone, the hotel was reset or the server was restarted.
    const [newest] = known;
    const read = async (after: number): Promise<LoggedCall[]> =>
      (await control<{ requests: LoggedCall[] }>('GET', `/requests?limit=${KEPT}&after=${after}`)).requests;
    const fresh = await read(newest ? newest.number - 1 : 0);
    if (!newest) return fresh;
    if (fresh.at(-1)?.requestId !== newest.requestId) return read(0);
    return fresh.length === 1 ? known : [...fresh, ...known.slice(1)].slice(0, KEPT);
  });
  const shown = calls?.filter((call) => matches(call));
  return (
    <div class="stack">
      <Problem text={error} />
      <Card title="Kiosk calls" aside={filters}>
        {!calls && !error && <Loading />}
        {calls?.length === 0 && (
          <Empty>
            No kiosk has called yet. Configure a kiosk with the URL of this server, or try the{' '}
            <a href="#kiosk">virtual kiosk</a>.
          </Empty>
        )}
        {!!calls?.length && shown?.length === 0 && <Empty>No call matches the filter.</Empty>}
        <div class="scrolling">
          {shown?.map((call) => (
            <CallRow
              key={call.number}
              call={call}
              badge={call.scenario && <Badge tone="bad">{call.scenario}</Badge>}
              footnote={`Request ${call.requestId} · key ${call.keyId ?? 'refused'}`}
            />
          ))}
        </div>
      </Card>
      <Webhooks />
    </div>
  );
}
