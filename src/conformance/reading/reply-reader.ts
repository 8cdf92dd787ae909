// Turns an exchange into a call. It parses the reply, repairs what has a clear meaning, and records each defect.
// The rules in rules/wire report the defects.
import { plain } from '../../../contract/fields.js';
import type { Operation } from '../../../contract/operations/index.js';
import { isEmptyReservation } from '../../../contract/replies.js';
import { tidy } from '../../../contract/tidy.js';
import { fromWire } from '../../../contract/wire.js';
import { withoutBlanks } from '../../transcript/blanks.js';
import { isGatewayStatus, isProxyLogin } from '../../transcript/exchange.js';
import { fieldsOf, signatureOf } from '../../transcript/gist.js';
import { type ValidationError, validationErrorOf } from '../../transcript/validation-error.js';
import { type Call, type Recorded, spanOf } from '../ledger/call.js';
import type { Ledger } from '../ledger/ledger.js';
import { saysAbsent } from './absence.js';
import { type Envelope, hasContent, readEnvelope } from './envelope.js';
import { ReaderMemory } from './memory.js';
import { type Inspection, ReplyField } from './reply-field.js';
import { readShape } from './shape.js';

type Reply = Pick<Call, 'outcome' | 'trouble' | 'summary'> &
  Partial<Pick<Call, 'returnCode' | 'description' | 'messages' | 'validation'>> & { result?: unknown };

function readFailure({ failure = 'no reply', failureCode, unsent, reused }: Recorded): Reply {
  // A kept-alive connection that closed as it was reused, or a proxy error, says nothing about the PMS.
  const isNetwork =
    unsent || (reused && failureCode === 'reset') || failureCode === 'proxy' || failureCode === 'aborted';
  return {
    outcome: unsent ? 'not-delivered' : 'unknown',
    trouble: isNetwork ? 'network' : 'silence',
    summary: failure,
  };
}

/**
 * A gateway can refuse a wrong key by closing the connection. The read-back still shows if the request had an effect.
 * After a timeout or Ctrl-C, the PMS may still be at work, so the outcome stays unknown.
 */
function asKeyRefusal(lost: Reply, { key, failureCode }: Recorded): Reply {
  const isRefusal =
    key !== 'right' && lost.outcome === 'unknown' && failureCode !== 'timeout' && failureCode !== 'aborted';
  return isRefusal ? { ...lost, outcome: 'refused' } : lost;
}

function summaryOf(status: number, { returnCode, description }: Envelope, validation?: ValidationError): string {
  if (returnCode === undefined) return `HTTP ${status} with no envelope${validation ? `: ${validation.reason}` : ''}`;
  return `${status === 200 ? '' : `HTTP ${status}, `}returnCode ${returnCode}: ${validation?.reason ?? description.slice(0, 2000)}`;
}

function checkHttpStatus(root: ReplyField, status: number, returnCode: number): void {
  const { key, tag } = root.inspection.exchange;
  // A wrong key and a malformed request are protocol errors, so they may get an HTTP error.
  const mayBeHttpError =
    key !== 'right' ||
    status === 401 ||
    (status < 500 && (tag?.kind === 'nonsense' || tag?.kind === 'unusual')) ||
    (status === 400 && tag?.kind === 'near-miss');
  const isCrash = status >= 500 && !tag;
  if (mayBeHttpError || isCrash) return;
  root.check('http-status', status < 300, () => ({
    mistake: status === 404 ? 'not-found' : 'other',
    expected: 'HTTP 200',
    actual: `HTTP ${status} with returnCode ${returnCode}`,
  }));
}

function readResult(field: ReplyField, operation: Operation, result: unknown): unknown {
  const schema = plain(operation.result);
  const kind = schema['x-kind'];
  if (field.isNotFromPms(result)) {
    field.markUnreadable();
    return undefined;
  }
  if (kind === 'true' || kind === 'null') {
    // A missing result is a defect of the envelope.
    const isValid = result === undefined || result === (kind === 'true' ? true : null);
    field.check('write-result', isValid, () => ({
      mistake: 'wrong-value',
      expected: kind,
      actual: field.show(result),
    }));
  }
  if (kind) return undefined;
  if (operation.emptyResult && isEmptyReservation(result)) return null;
  return readShape(field, schema, result);
}

const hasGuests = (result: unknown): boolean => /"guests?":\[\{/i.test(JSON.stringify(result) ?? '');

export class ReplyReader {
  private readonly memory = new ReaderMemory();

  constructor(private readonly ledger: Ledger) {}

  read(operation: Operation, exchange: Recorded, raced: boolean): Call {
    const inspection: Inspection = {
      exchange,
      memory: this.memory,
      defects: [],
      inspected: new Set(),
      unreadable: new Set(),
      isChecking: true,
    };
    const [started, ended] = spanOf(exchange);
    const reply = this.readReply(operation, inspection);
    return {
      name: operation.name,
      request: this.readRequest(operation, inspection),
      result: undefined,
      returnCode: undefined,
      description: '',
      messages: {},
      raced,
      ...reply,
      answer: reply.outcome === 'done' ? 'done' : signatureOf(exchange),
      key: exchange.key,
      tag: exchange.tag,
      started,
      ended,
      defects: inspection.defects,
      inspected: inspection.inspected,
      unreadable: inspection.unreadable,
      exchange,
    } as Call;
  }

  /** A kiosk sent this wrong value. If a later reply repeats it, that is not a defect of the PMS. */
  rememberWrongKioskValue(field: string, value: unknown): void {
    this.memory.addWrongKioskValue(field, value);
  }

  private readRequest(operation: Operation, { exchange, unreadable }: Inspection): unknown {
    const schema = plain(operation.request);
    const fields = fieldsOf(exchange.request);
    // An invalid request can contain anything. Only its booking and room ids are useful.
    const sent =
      exchange.tag?.kind === 'unjudged'
        ? Object.fromEntries(Object.entries(fields).filter(([, value]) => /^(string|number)$/.test(typeof value)))
        : fields;
    const known = exchange.captured ? withoutBlanks(sent, unreadable) : sent;
    return fromWire(schema, tidy(schema, known), this.ledger.currency);
  }

  private readReply(operation: Operation, inspection: Inspection): Reply {
    const { exchange } = inspection;
    const { reply, tag, key } = exchange;
    if (!reply) return asKeyRefusal(readFailure(exchange), exchange);
    const { status } = reply;
    if (status === 429) return { outcome: 'not-delivered', trouble: 'throttled', summary: 'HTTP 429' };
    // A capture can hold a proxy's demand for a login.
    if (isProxyLogin(reply)) return { outcome: 'not-delivered', trouble: 'network', summary: `Proxy: HTTP ${status}` };
    if (isGatewayStatus(status))
      return asKeyRefusal({ outcome: 'unknown', trouble: 'silence', summary: `Gateway: HTTP ${status}` }, exchange);

    const { capabilities, currency } = this.ledger;
    const isAbsent = status !== 401 && tag?.kind !== 'unjudged' && saysAbsent(operation, exchange, capabilities);
    if (isAbsent || tag?.kind === 'survey' || tag?.kind === 'no-cookie' || tag?.kind === 'unjudged')
      inspection.isChecking = false;
    const root = new ReplyField(inspection, currency);
    const validation = validationErrorOf(exchange);
    const envelope = readEnvelope(root, reply, validation);
    const { returnCode, description, messages, result } = envelope;
    const texts = { returnCode, description, messages, validation, summary: summaryOf(status, envelope, validation) };
    if (isAbsent) return { ...texts, outcome: 'not-delivered', trouble: 'missing' };
    if (returnCode !== undefined) checkHttpStatus(root, status, returnCode);

    const isWrongRequest = key !== 'right' || (!!tag && tag.kind !== 'unusual');
    if (tag?.kind === 'unjudged' && envelope.outcome === 'success') return { ...texts, outcome: 'done' };
    if (envelope.outcome === 'unreadable' || (isWrongRequest && returnCode === undefined))
      return { ...texts, outcome: key !== 'right' && status < 500 ? 'refused' : 'unknown', trouble: 'unreadable' };
    if (envelope.outcome === 'refusal')
      return status >= 500 ? { ...texts, outcome: 'unknown', trouble: 'crash' } : { ...texts, outcome: 'refused' };

    // The guide does not define the result for a wrong request or an empty room. So it is parsed, but not checked.
    if (!operation.emptyResult && (isWrongRequest || this.isStayOfEmptyRoom(exchange, result))) {
      if (!hasContent(result)) return { ...texts, outcome: 'done' };
      inspection.isChecking = false;
    }
    return { ...texts, outcome: 'done', result: readResult(root.child('result'), operation, result) };
  }

  private isStayOfEmptyRoom({ operation, request }: Recorded, result: unknown): boolean {
    return (
      operation === 'stay' && this.ledger.bookings.occupantOf(fieldsOf(request))?.state !== 'in' && !hasGuests(result)
    );
  }
}
