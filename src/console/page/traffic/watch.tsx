// A real kiosk's calls as they pass, by guest's visit, with the findings beside them.
import type { JSX } from 'preact';
import { counted } from '../../../text/escape.js';
import type { WatchedCall, WatchedCalls } from '../../messages.js';
import { ask, useLive } from '../api.js';
import { Badge, Card, Empty, Loading, Problem } from '../parts.js';
import { CallRow, KEPT, useCallFilter } from './calls.js';
import { FindingNotes } from './findings.js';

function VisitCard({ calls, unconfirmed }: { calls: WatchedCall[]; unconfirmed: number[] }): JSX.Element {
  const booking = calls.findLast((call) => call.booking)?.booking;
  const findings = calls.flatMap((call) => call.findings).length;
  const verdict = (
    <Badge tone={findings > 0 ? 'bad' : 'good'}>{findings > 0 ? counted(findings, 'finding') : 'No findings'}</Badge>
  );
  return (
    <Card title={booking ? `Visit: booking ${booking}` : 'Visit with no booking'} aside={verdict}>
      {calls.map((call) => (
        <div key={call.number} class="watched">
          <CallRow
            call={call}
            badge={unconfirmed.includes(call.number) && <Badge tone="">unconfirmed</Badge>}
            footnote={`Call ${call.number}`}
          />
          <div class="beside">
            <FindingNotes findings={call.findings} />
            {call.notes.map((text) => (
              <p key={text} class="finding note">
                {text}
              </p>
            ))}
          </div>
        </div>
      ))}
    </Card>
  );
}

export function Watched(): JSX.Element {
  const [filters, fits] = useCallFilter();
  const { data, error } = useLive<WatchedCalls>(async (known) => {
    const fresh = await ask<WatchedCalls>('GET', `api/calls?after=${known?.count ?? 0}`);
    // A lower count is a new watch on the same port.
    if (!known || fresh.count < known.count) return known ? ask('GET', 'api/calls') : fresh;
    return { ...fresh, calls: [...known.calls, ...fresh.calls].slice(-KEPT) };
  });
  const shown = data?.calls.filter((call) => fits(call, call.findings.length > 0)) ?? [];
  const visits = [...new Set(shown.map(({ visit }) => visit))].sort((one, other) => other - one);
  return (
    <div class="stack">
      <Problem text={error} />
      <Card title={data ? `${counted(data.count, 'call')} so far` : 'Kiosk calls'} aside={filters}>
        {!data && !error && <Loading />}
        {data?.count === 0 && <Empty>No kiosk has called yet. Point one at the address that watch printed.</Empty>}
        {!!data?.count && shown.length === 0 && <Empty>No call fits the filter.</Empty>}
      </Card>
      {visits.map((number) => (
        <VisitCard
          key={number}
          calls={shown.filter(({ visit }) => visit === number)}
          unconfirmed={data?.unconfirmed ?? []}
        />
      ))}
    </div>
  );
}
