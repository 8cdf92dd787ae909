// Makes the page's calls to the PMS. The page picks one of the 24 operations, and never a host,
// a path or a header; the PMS's key does not leave this process.
import type { Context } from 'koa';
import { isObject, type JsonObject, parseJson } from '../../contract/json.js';
import type { Operation } from '../../contract/operations/index.js';
import { Refusal } from '../../contract/refusal.js';
import { Judge } from '../conformance/judge.js';
import type { Call } from '../conformance/ledger/call.js';
import { brokenResult } from '../conformance/reports/results.js';
import { writeRequest } from '../kiosk/client.js';
import { Connection, type ConnectionOptions } from '../kiosk/connection.js';
import { curlLine } from '../transcript/curl.js';
import { Redactor, secretsOf } from '../transcript/redact.js';
import type { KioskReply } from './messages.js';

async function over(target: ConnectionOptions, work: (connection: Connection) => Promise<void>): Promise<void> {
  const connection = new Connection(target);
  await work(connection).finally(() => connection.close());
}

/** A PMS may echo its key anywhere. A short one is left in data, where it could as well be a booking code. */
const withoutLongKeys = (target: ConnectionOptions, text: string): string =>
  new Redactor(
    secretsOf(target).filter(({ length }) => length >= 8),
    [],
  ).keysOut(text);

/** For the virtual kiosk: a parsed request in, and the parsed reply with its findings out. */
export function kioskCall(
  ctx: Context,
  target: ConnectionOptions,
  operation: Operation,
  { request, currency }: JsonObject,
): Promise<void> {
  return over(target, async (connection) => {
    const judge = new Judge({ othersWrite: true });
    judge.ledger.currency = String(currency ?? '');
    const sent = await connection.send(
      operation,
      writeRequest(operation, isObject(request) ? request : {}, judge.ledger.currency),
    );
    const call = judge.hear([sent]).get(sent) as Call;
    judge.conclude();
    const redactor = new Redactor(secretsOf(target), [sent]);
    const exchange = redactor.exchange(sent);
    const envelope = parseJson(sent.reply?.body ?? '');
    const answer: KioskReply = {
      title: operation.title,
      outcome:
        call.trouble === 'missing'
          ? 'absent'
          : call.outcome === 'done'
            ? 'success'
            : call.returnCode
              ? 'refusal'
              : 'unreadable',
      result: call.result,
      returnCode: call.returnCode,
      description: redactor.keysOut(exchange.failure ?? call.description),
      userMessage:
        isObject(envelope) && typeof envelope.userMessage === 'string'
          ? redactor.keysOut(envelope.userMessage)
          : undefined,
      exchange,
      curl: curlLine(exchange),
      findings: judge.findings
        .all()
        .map((finding) => brokenResult(finding, judge.ledger, { redactor, known: [], curlWords: [] })),
    };
    ctx.type = 'json';
    ctx.body = withoutLongKeys(target, JSON.stringify(answer));
  });
}

/** For the API reference's try-it: the fields as they are, and the reply as it is. */
export function plainCall(
  ctx: Context,
  target: ConnectionOptions,
  operation: Operation,
  { hotel: _ours, ...fields }: JsonObject,
): Promise<void> {
  return over(target, async (connection) => {
    const { reply, failure } = await connection.send(operation, fields);
    if (!reply) throw new Refusal('unavailable', failure);
    // A redirect would send the page elsewhere, and HTML would run as this origin.
    ctx.status = reply.status >= 300 && reply.status < 400 ? 502 : reply.status;
    ctx.type = parseJson(reply.body) === undefined ? 'text' : 'json';
    ctx.body = withoutLongKeys(target, reply.body);
  });
}
