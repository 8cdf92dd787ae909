// From an exchange to a call. Reading a reply and judging its form are one walk, so that what is wrong but
// clear can be repaired, and the rest of the reply still be used.
import { plain } from '../../../../contract/fields.js';
import type { Operation } from '../../../../contract/operations/index.js';
import { isEmptyReservation } from '../../../../contract/replies.js';
import { tidy } from '../../../../contract/tidy.js';
import { fromWire } from '../../../../contract/wire.js';
import { withoutBlanks } from '../../../transcript/blanks.js';
import { fieldsOf, signatureOf } from '../../../transcript/gist.js';
import { type Call, type Recorded, spanOf } from '../../ledger/call.js';
import { Findings } from '../findings.js';
import { about, type Court } from '../legacy-rule.js';
import { saysAbsent } from './absence.js';
import { openEnvelope } from './envelope.js';
import { Place } from './place.js';
import { readShape } from './shape.js';

const envelope = about('3');
const every = about('6-9');

export const rules = {
  status: envelope.should(
    'wire.status',
    "A hotel's answer travels as HTTP 200, also when it is a refusal.",
    'Let returnCode carry the refusal. A client may not read the body of a 4xx or 5xx.',
  ),
  result: every.must(
    'wire.result',
    'A write answers with the result that the guide shows for it: true, or null.',
    'AddPayment, CheckIn and SelectedCultureName give true. The cancel, Upselling and ExtraChargeToFolio give null.',
  ),
};

type Reply = Pick<Call, 'outcome' | 'trouble' | 'summary'> &
  Partial<Pick<Call, 'returnCode' | 'description' | 'messages'>> & { result?: unknown };

const saysSomething = (result: unknown): boolean => Object.values(result ?? {}).some(Boolean);

function readResult(place: Place, operation: Operation, result: unknown): unknown {
  const schema = plain(operation.result);
  const kind = schema['x-kind'];
  if (place.isBlank(result)) return undefined;
  if (kind === 'true' || kind === 'null') {
    // A missing key has been reported with the envelope.
    const holds = result === undefined || result === (kind === 'true' ? true : null);
    place.judge(rules.result, holds, () => ({ expected: kind, actual: place.show(result), fault: operation.name }));
  }
  if (kind) return undefined;
  if (operation.emptyResult && isEmptyReservation(result)) return null;
  return readShape(place, schema, result);
}

function readReply(operation: Operation, exchange: Recorded, { findings, ledger }: Court): Reply {
  const { reply, failure = 'no reply', failureCode, unsent, reused, tag, key } = exchange;
  if (!reply) {
    // A kept connection that was closed as we used it, or a proxy's trouble, says nothing about the PMS.
    const isNetwork =
      unsent || (reused && failureCode === 'reset') || failureCode === 'proxy' || failureCode === 'aborted';
    const trouble = isNetwork ? 'network' : 'silence';
    return { outcome: unsent ? 'not-delivered' : 'unknown', trouble, summary: failure };
  }
  const { status } = reply;
  const { capabilities, currency } = ledger;
  if (status === 429) return { outcome: 'not-delivered', trouble: 'throttled', summary: 'HTTP 429' };
  if (status >= 502 && status <= 504)
    return { outcome: 'unknown', trouble: 'silence', summary: `Gateway: HTTP ${status}` };
  const missing = status !== 401 && tag?.kind !== 'unjudged' && saysAbsent(operation, exchange, capabilities);
  const unjudged = (): Place =>
    new Place(Object.assign(new Findings(), { successCode: findings.successCode }), exchange, currency);
  const place =
    missing || tag?.kind === 'survey' || tag?.kind === 'no-cookie' || tag?.kind === 'unjudged'
      ? unjudged()
      : new Place(findings, exchange, currency);
  const opened = openEnvelope(place, reply);
  const { returnCode, description, messages } = opened;
  const summary =
    returnCode === undefined
      ? `HTTP ${status} with no envelope`
      : `${status === 200 ? '' : `HTTP ${status}, `}returnCode ${returnCode}: ${description.slice(0, 2000)}`;
  const said = { returnCode, description, messages, summary };
  if (missing) return { ...said, outcome: 'not-delivered', trouble: 'missing' };

  // A wrong key and a malformed request are trouble with the protocol, and may get a 4xx.
  const statusIsFree =
    key !== 'right' ||
    status === 401 ||
    (status < 500 && (tag?.kind === 'nonsense' || tag?.kind === 'unusual')) ||
    (status === 400 && tag?.kind === 'near-miss');
  if (returnCode !== undefined && !statusIsFree && (status < 500 || tag))
    place.judge(rules.status, status < 300, () => ({
      expected: 'HTTP 200',
      actual: `HTTP ${status} with returnCode ${returnCode}`,
      cause: status === 404 ? 'REST habit: 404 for a record that is not there.' : undefined,
    }));
  const wrongOnPurpose = key !== 'right' || (!!tag && tag.kind !== 'unusual');
  if (tag?.kind === 'unjudged' && opened.outcome === 'success') return { ...said, outcome: 'done' };
  if (opened.outcome === 'unreadable' || (wrongOnPurpose && returnCode === undefined))
    return { ...said, outcome: key !== 'right' && status < 500 ? 'refused' : 'unknown', trouble: 'unreadable' };
  if (opened.outcome === 'refusal')
    return status >= 500 ? { ...said, outcome: 'unknown', trouble: 'crash' } : { ...said, outcome: 'refused' };
  // The guide gives no shape to the answer for an empty room, or to a wrong request. It is read and not judged.
  const vacant =
    operation.name === 'stay' &&
    ledger.bookings.behind(fieldsOf(exchange.request))?.state !== 'in' &&
    !hasGuests(opened.result);
  if (!(wrongOnPurpose || vacant) || operation.emptyResult)
    return { ...said, outcome: 'done', result: readResult(place.field('result'), operation, opened.result) };
  return {
    ...said,
    outcome: 'done',
    result: saysSomething(opened.result) ? readResult(unjudged(), operation, opened.result) : undefined,
  };
}

const hasGuests = (result: unknown): boolean => /"guests?":\[\{/i.test(JSON.stringify(result) ?? '');

function requestOf(operation: Operation, { request, tag, captured }: Recorded, { findings, ledger }: Court): unknown {
  const [schema, fields] = [plain(operation.request), fieldsOf(request)];
  // Of a request that may hold anything, only the names of its booking and room are of use.
  const sent =
    tag?.kind === 'unjudged'
      ? Object.fromEntries(Object.entries(fields).filter(([, value]) => /^(string|number)$/.test(typeof value)))
      : fields;
  return fromWire(schema, tidy(schema, captured ? withoutBlanks(sent, findings.distrusted) : sent), ledger.currency);
}

export function readCall(operation: Operation, exchange: Recorded, raced: boolean, court: Court): Call {
  const { key, tag } = exchange;
  const [started, ended] = spanOf(exchange);
  const reply = readReply(operation, exchange, court);

  return {
    name: operation.name,
    request: requestOf(operation, exchange, court),
    result: undefined,
    returnCode: undefined,
    description: '',
    messages: {},
    raced,
    ...reply,
    answer: reply.outcome === 'done' ? 'done' : signatureOf(exchange),
    key,
    tag,
    started,
    ended,
    distrusted: court.findings.distrusted,
    exchange,
  } as Call;
}
