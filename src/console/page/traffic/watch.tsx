// The page of `watch`. It shows a real kiosk's calls, grouped by visit, with the findings beside them.
import type { JSX } from 'preact';
import type { Result } from '../../../conformance/reports/report.js';
import { counted } from '../../../text/escape.js';
import type { WatchedCall, WatchedCalls } from '../../messages.js';
import { ask, useLive } from '../api.js';
import { Badge, Card, Empty, Loading, Problem } from '../parts.js';
import { CallRow, KEPT, useCallFilter } from './calls.js';
import { FindingNote } from './findings.js';

const isError = ({ findings, returnCode, notOffered }: WatchedCall): boolean =>
  findings.length > 0 || (returnCode !== 0 && !notOffered);

/** Each finding once, at the first call that showed it. A warning that becomes a failure moves to that later call. */
function distinctFindings(calls: WatchedCall[]): { finding: Result; callNumber: number; count: number }[] {
  const byId = new Map<number, { finding: Result; callNumber: number; count: number }>();
  for (const { number, findings } of calls)
    for (const finding of findings) {
      const earlier = byId.get(finding.id);
      const shown = earlier?.finding.status === finding.status ? earlier : { finding, callNumber: number };
      byId.set(finding.id, { ...shown, count: (earlier?.count ?? 0) + 1 });
    }
  return [...byId.values()];
}

function VisitCard({ calls, unconfirmed }: { calls: WatchedCall[]; unconfirmed: number[] }): JSX.Element {
  const booking = calls.findLast((call) => call.booking)?.booking;
  const findings = distinctFindings(calls);
  const verdict = (
    <Badge tone={findings.length > 0 ? 'bad' : 'good'}>
      {findings.length > 0 ? counted(findings.length, 'finding') : 'No findings'}
    </Badge>
  );
  return (
    <Card title={booking ? `Visit: booking ${booking}` : 'Visit with no booking'} aside={verdict}>
      {calls.map((call) => (
        <div key={call.number} class="watched">
          <CallRow
            call={call}
            badge={unconfirmed.includes(call.number) && <Badge tone="">unconfirmed</Badge>}
            notOffered={call.notOffered}
            footnote={`Call ${call.number}`}
          />
          <div class="beside">
            {findings
              .filter(({ callNumber }) => callNumber === call.number)
              .map(({ finding, count }, index) => (
                <FindingNote key={index} finding={finding} calls={count} />
              ))}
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
  const [filters, matches] = useCallFilter();
  const { data, error } = useLive<WatchedCalls>(async (known) => {
    const fresh = await ask<WatchedCalls>('GET', `api/calls?after=${known?.count ?? 0}`);
    // A lower count means that watch was restarted on the same port.
    if (!known || fresh.count < known.count) return known ? ask('GET', 'api/calls') : fresh;
    return { ...fresh, calls: [...known.calls, ...fresh.calls].slice(-KEPT) };
  });
  const shown = data?.calls.filter((call) => matches(call, isError(call))) ?? [];
  const visits = [...new Set(shown.map(({ visit }) => visit))].sort((one, other) => other - one);
  return (
    <div class="stack">
      <Problem text={error} />
      <Card title={data ? `${counted(data.count, 'call')} so far` : 'Kiosk calls'} aside={filters}>
        {!data && !error && <Loading />}
        {data?.count === 0 && (
          <Empty>No kiosk has called yet. Configure the kiosk with the URL that watch printed.</Empty>
        )}
        {!!data?.count && shown.length === 0 && <Empty>No call matches the filter.</Empty>}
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
