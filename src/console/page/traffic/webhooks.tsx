import type { Static } from '@sinclair/typebox';
import type { JSX } from 'preact';
import type { Deliveries } from '../../../sandbox/control/webhooks.js';
import { useControl, useLive } from '../api.js';
import { Badge, Card, Empty, Json, Loading, Problem, useAction } from '../parts.js';

const tones: Record<string, string> = { delivered: 'good', pending: 'caution', dead: 'bad' };

export function Webhooks(): JSX.Element {
  const control = useControl();
  const { data, error } = useLive(() => control<Static<typeof Deliveries>>('GET', '/deliveries'));
  const [problem, run] = useAction();
  const counts = Object.entries(data?.counts ?? {}).map(([status, count]) => (
    <Badge key={status} tone={count > 0 ? (tones[status] ?? '') : ''}>
      {count} {status}
    </Badge>
  ));
  return (
    <Card title="Webhook deliveries" aside={<span class="legend">{counts}</span>}>
      <Problem text={problem} />
      {!data && !error && <Loading />}
      {data?.deliveries.length === 0 && (
        <Empty>
          There are no webhook deliveries yet. Subscribe a URL with <code>POST /sandbox/webhooks</code>.
        </Empty>
      )}
      <div class="scrolling">
        {data?.deliveries.map(({ deliveryId, type, status, attempts, lastResult, nextAttemptAt, payload }) => (
          <details key={deliveryId} class="row">
            <summary>
              <span class="soft time">#{deliveryId}</span>
              <b class="name">{type}</b>
              <span class="grow clipped soft">
                {attempts > 0 ? `${lastResult} on attempt ${attempts}` : 'Not tried yet'}
                {attempts > 0 && nextAttemptAt && `; next at ${new Date(nextAttemptAt).toLocaleTimeString('en-GB')}`}
              </span>
              <Badge tone={tones[status] ?? ''}>{status}</Badge>
            </summary>
            <div class="unfolded">
              <Json label="Payload" value={payload} />
              <div class="toolbar">
                <button type="button" onClick={() => run(() => control('POST', `/deliveries/${deliveryId}/replay`))}>
                  Replay
                </button>
              </div>
            </div>
          </details>
        ))}
      </div>
    </Card>
  );
}
