// Makes the page's calls to the PMS. The page picks one of the 24 operations, and never a host,
// a path or a header; the PMS's key does not leave this process.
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

/** A ledger for each guest's visit, so that a reset of the hotel between two is no lost write. */
const analyzers = new Recent<string, TrafficAnalyzer>(20);

async function analyzerFor(target: ConnectionOptions, visit: unknown): Promise<TrafficAnalyzer> {
  const id = JSON.stringify([target.url, target.apiKey, visit]);
  const traffic = analyzers.get(id) ?? new TrafficAnalyzer(await selectionOf({}), secretsOf(target));
  if (visit) analyzers.set(id, traffic);
  return traffic;
}

/** For the virtual kiosk: a parsed request in, and the parsed reply with its findings out. */
export function kioskCall(
  ctx: Context,
  target: ConnectionOptions,
  operation: Operation,
  { request, currency, visit }: JsonObject,
): Promise<void> {
  return over(target, async (connection) => {
    const traffic = await analyzerFor(target, visit);
    const { ledger } = traffic.analyzer;
    ledger.currency ||= String(currency ?? '');
    const sent = await connection.send(
      operation,
      writeRequest(operation, isObject(request) ? request : {}, ledger.currency),
    );
    const { call, found } = traffic.analyze(sent);
    if (!call) throw new Refusal('serverError', 'The reply could not be read');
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
      findings: found.filter(({ side }) => side === 'pms').map((each) => traffic.resultOf(each, redactor)),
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
