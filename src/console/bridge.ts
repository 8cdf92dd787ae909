// Calls the PMS for the page. The page can choose one of the 24 operations, but not a host, a path or a header.
// The page never receives the API key of the PMS.
import type { Context } from 'koa';
import { isObject, type JsonObject, parseJson } from '../../contract/json.js';
import type { Operation } from '../../contract/operations/index.js';
import { Refusal } from '../../contract/refusal.js';
import { Recent } from '../conformance/ledger/recent.js';
import { selectionOf } from '../conformance/selection.js';
import { TrafficAnalyzer } from '../conformance/traffic/traffic-analyzer.js';
import { writeRequest } from '../kiosk/client.js';
import { Connection, type ConnectionOptions } from '../kiosk/connection.js';
import { curlLine } from '../transcript/curl.js';
import { Redactor, secretsOf } from '../transcript/redact.js';
import type { KioskReply } from './messages.js';

async function withConnection(
  target: ConnectionOptions,
  work: (connection: Connection) => Promise<void>,
): Promise<void> {
  const connection = new Connection(target);
  await work(connection).finally(() => connection.close());
}

/** A PMS may repeat its key anywhere in a reply. A short key is not removed, because it could equal a booking code. */
const withoutLongKeys = (target: ConnectionOptions, text: string): string =>
  new Redactor(
    secretsOf(target).filter(({ length }) => length >= 8),
    [],
  ).keysOut(text);

/** Each visit has its own analyzer, so that a hotel reset between two visits does not look like a lost write. */
const analyzers = new Recent<string, TrafficAnalyzer>(20);

async function analyzerFor(target: ConnectionOptions, visit: unknown): Promise<TrafficAnalyzer> {
  const id = JSON.stringify([target.url, target.apiKey, visit]);
  const traffic = analyzers.get(id) ?? new TrafficAnalyzer(await selectionOf({}), secretsOf(target));
  if (visit) analyzers.set(id, traffic);
  return traffic;
}

/** Sends a request of the virtual kiosk. Responds with the parsed reply and its findings. */
export function kioskCall(
  ctx: Context,
  target: ConnectionOptions,
  operation: Operation,
  { request, currency, visit }: JsonObject,
): Promise<void> {
  return withConnection(target, async (connection) => {
    const traffic = await analyzerFor(target, visit);
    const { ledger } = traffic.analyzer;
    ledger.currency ||= String(currency ?? '');
    const sent = await connection.send(
      operation,
      writeRequest(operation, isObject(request) ? request : {}, ledger.currency),
    );
    const { call, found } = traffic.analyze(sent);
    if (!call) throw new Refusal('serverError', 'The reply of the PMS could not be read');
    const redactor = traffic.redactorNow();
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
      findings: found
        .filter(({ side, isFirst }) => side === 'pms' && isFirst)
        .map((each) => traffic.resultOf(each, redactor)),
    };
    ctx.type = 'json';
    ctx.body = withoutLongKeys(target, JSON.stringify(answer));
  });
}

/** Sends a request from the API reference page. The fields and the reply are not converted. */
export function plainCall(
  ctx: Context,
  target: ConnectionOptions,
  operation: Operation,
  { hotel: _hotel, ...fields }: JsonObject,
): Promise<void> {
  return withConnection(target, async (connection) => {
    const { reply, failure } = await connection.send(operation, fields);
    if (!reply) throw new Refusal('unavailable', failure);
    // The browser must not follow a redirect from the PMS, or run its HTML in this origin.
    ctx.status = reply.status >= 300 && reply.status < 400 ? 502 : reply.status;
    ctx.type = parseJson(reply.body) === undefined ? 'text' : 'json';
    ctx.body = withoutLongKeys(target, reply.body);
  });
}
