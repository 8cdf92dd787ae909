import { type Call, isLost } from '../ledger/call.js';
import type { Ledger } from '../ledger/ledger.js';
import { describeTag } from '../ledger/tags.js';
import { type Evidence, type Outcomes, verify } from './outcome.js';
import type { Rule } from './rule.js';
import { unexpectedChanges } from './unexpected-changes.js';

const keys = { section: '2', harm: 'other-guest' } as const;

/** DateTime shows no private data, so it has its own rule, which only warns. */
const isHealthCheck = ({ name, tag }: Call): boolean => name === 'dateTime' && tag?.kind !== 'near-miss';

function* checkRefused(call: Call, more: Partial<Evidence> = {}): Outcomes {
  const { key, outcome, exchange } = call;
  if (outcome === 'not-delivered' || !exchange.reply || isLost(call)) return;
  const hasData = /"(pmsDateTime|roomTypeId|rateId|upsellingId)"/.test(exchange.reply.body);
  yield verify(outcome !== 'done' && !hasData, {
    expected: 'a negative returnCode, and no data',
    actual: outcome === 'done' ? call.summary : 'a refusal that contains the data',
    path: '$.returnCode',
    family: 'key',
    // In watched traffic, we know that a key is wrong only because the PMS refused it.
    assumesControl: key === 'wrong',
    ...more,
  });
}

const missingKey: Rule = {
  ...keys,
  id: 'auth.missing-key',
  level: 'must',
  text: 'The PMS refuses a request that has no API-Key.',
  problem: '{operation} accepted a request that had no API-Key.',
  impact: "Anybody who can reach the PMS can read guests' data or change bookings.",
  fix: 'Check the API-Key header in one place, before any operation runs.',
  *check(entry, ledger) {
    yield* unexpectedChanges('missing-key', entry, ledger);
    if (entry.call.key === 'none' && !isHealthCheck(entry.call)) yield* checkRefused(entry.call);
  },
};

const wrongKey: Rule = {
  ...keys,
  id: 'auth.wrong-key',
  level: 'must',
  text: 'The PMS refuses a request that has a wrong API-Key.',
  problem: '{operation} accepted a request that had a wrong API-Key.',
  impact: "Anybody who can reach the PMS can read guests' data or change bookings.",
  fix: 'Compare the whole API-Key with the right one, before any operation runs.',
  *check(entry, ledger) {
    const { call } = entry;
    yield* unexpectedChanges('wrong-key', entry, ledger);
    if (call.key !== 'wrong' || isHealthCheck(call)) return;
    const isAlmostRight = call.tag?.kind === 'near-miss';
    yield* checkRefused(call, isAlmostRight ? { problem: `{operation} accepted ${describeTag(call.tag)}.` } : {});
  },
};

const isOpenElsewhere = ({ key }: Call, { capabilities }: Ledger): boolean =>
  capabilities.of('reservation').recent.some((other) => other.key === key && other.outcome === 'done');

const keyOnClock: Rule = {
  ...keys,
  id: 'auth.health-check',
  level: 'should',
  harm: 'minor',
  text: 'DateTime also requires the API-Key, although it is the health check (6.1).',
  problem: 'DateTime accepted a request without the right API-Key.',
  impact: 'A kiosk with a wrong key looks healthy until the first guest arrives.',
  fix: 'Check the API-Key in DateTime too. The kiosk always sends it.',
  *check({ call }, ledger) {
    if (call.key !== 'right' && isHealthCheck(call))
      yield* checkRefused(call, { family: isOpenElsewhere(call, ledger) ? 'key' : undefined });
  },
};

export const rules = { missingKey, wrongKey, keyOnClock };
