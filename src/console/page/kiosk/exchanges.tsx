import type { JSX } from 'preact';
import type { KioskReply } from '../../messages.js';
import { Badge, Card, CopyCurl, Empty, Json, OutcomeBadge } from '../parts.js';
import { FindingNote } from '../traffic/findings.js';

function ExchangeRow({
  reply: { title, outcome, returnCode, exchange, curl, findings },
}: {
  reply: KioskReply;
}): JSX.Element {
  const { request, reply, failure, milliseconds } = exchange;
  return (
    <div class="exchange">
      <details class="row">
        <summary>
          <b class="grow clipped">{title}</b>
          {outcome === 'absent' ? (
            <Badge tone="">not offered</Badge>
          ) : (
            <OutcomeBadge status={reply?.status} returnCode={returnCode} />
          )}
          <span class="soft time number">{Math.round(milliseconds)} ms</span>
        </summary>
        <div class="unfolded">
          <p>
            <code>
              {request.method} {request.url}
            </code>
          </p>
          <Json label="Request" value={request.body} />
          <Json label="Reply" value={reply?.body ?? failure} />
          <div class="toolbar">
            <CopyCurl line={curl} />
          </div>
        </div>
      </details>
      {findings.map((finding, index) => (
        <FindingNote key={index} finding={finding} />
      ))}
    </div>
  );
}

/** Newest first. */
export function Exchanges({ replies }: { replies: (KioskReply & { number: number })[] }): JSX.Element {
  const findings = replies.flatMap((reply) => reply.findings).length;
  const verdict = replies.length > 0 && (
    <Badge tone={findings > 0 ? 'bad' : 'good'}>{findings > 0 ? `Findings: ${findings}` : 'No findings'}</Badge>
  );
  return (
    <Card title="HTTP exchanges" aside={verdict}>
      {replies.length === 0 && <Empty>Each call of the kiosk appears here, with its findings.</Empty>}
      <div class="scrolling">
        {replies.map((reply) => (
          <ExchangeRow key={reply.number} reply={reply} />
        ))}
      </div>
    </Card>
  );
}
