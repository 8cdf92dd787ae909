// A call as the console's traffic view shows it.
import { parseJson } from '../../contract/json.js';
import { operations } from '../../contract/operations/index.js';
import { curlLine } from './curl.js';
import type { Exchange } from './exchange.js';
import { gistOf } from './gist.js';

export interface ShownCall {
  number: number;
  startedAt: string;
  durationMs: number;
  operation: string | null;
  method: string;
  url: string;
  status: number | null;
  returnCode: number | null;
  request: unknown;
  reply: unknown;
  curl: string;
}

const asJson = (text: string | undefined): unknown => parseJson(text ?? '') ?? text ?? null;

/** Takes a redacted exchange. */
export function shownCall(exchange: Exchange, curlWords?: string[]): ShownCall {
  const { number, startedAt, milliseconds, operation, request, reply, failure } = exchange;
  return {
    number,
    startedAt,
    durationMs: milliseconds,
    operation: operation ? operations[operation].title : null,
    method: request.method,
    url: request.url,
    status: reply?.status ?? null,
    returnCode: gistOf(exchange).returnCode ?? null,
    request: asJson(request.body),
    reply: asJson(reply?.body ?? failure),
    curl: curlLine(exchange, curlWords),
  };
}
