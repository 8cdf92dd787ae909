import type { Entry } from '../ledger/ledger.js';
import { describeTag } from '../ledger/tags.js';
import { evidenceOf, take } from './evidence.js';
import { about, type Court } from './legacy-rule.js';

const keys = about('2');

export const rules = {
  missingKey: keys.must(
    'auth.missing-key',
    'A request with no API-Key is refused.',
    'Check the key in one place, before routing.',
  ),
  wrongKey: keys.must(
    'auth.wrong-key',
    'A request with a wrong API-Key is refused.',
    'Compare the whole key, on every operation.',
  ),
  keyOnClock: keys.should(
    'auth.health-check',
    'DateTime needs the key too, though it serves as a health check (6.1).',
    'Check the key here as well: a kiosk always sends it.',
  ),
};

export function judge(entry: Entry, { findings, ledger }: Court): void {
  const { name, key, outcome, tag, exchange } = entry.call;
  // A key that is checked only after the work is done shows in nothing but a read-back.
  for (const check of take(
    entry,
    ({ expectedFrom, changes }) =>
      expectedFrom.length === 0 && changes.length > 0 && changes.every(({ call }) => call.key !== 'right'),
  )) {
    const write = check.changes.at(-1)?.call;
    const cause = 'The key is checked after the work is done.';
    findings.judge(write?.key === 'none' ? rules.missingKey : rules.wrongKey, false, {
      ...evidenceOf(check, ledger, write),
      cause,
    });
  }
  if (key === 'right' || outcome === 'not-delivered' || !exchange.reply) return;
  // In somebody else's traffic, a key is known to be wrong only because it was refused.
  if (key === 'wrong' && ledger.setting.othersWrite) return;
  const isNearMiss = tag?.kind === 'near-miss';
  // An open health check gives nothing away, so by itself it does not fail a PMS.
  const rule =
    name === 'dateTime' && !isNearMiss ? rules.keyOnClock : key === 'none' ? rules.missingKey : rules.wrongKey;
  const leaks = /"(pmsDateTime|roomTypeId|rateId|upsellingId)"/.test(exchange.reply.body);
  findings.judge(rule, outcome !== 'done' && !leaks, {
    expected: 'a refusal',
    actual: outcome === 'done' ? 'success' : 'a refusal that holds the data',
    path: '$.returnCode',
    cause: isNearMiss ? `The PMS accepted ${describeTag(tag)}: only a part is compared.` : undefined,
  });
}
