// HTTP Archive 1.2, which a browser's network panel opens.
import { STATUS_CODES } from 'node:http';
import type { Exchange } from '../../transcript/exchange.js';
import type { CheckResult } from './report.js';

const pairs = (entries: Iterable<[string, string]>): { name: string; value: string }[] =>
  [...entries].map(([name, value]) => ({ name, value }));

const PAGE_ID = 'run';

function entryOf({ number, startedAt, milliseconds, request, reply, failure, failureCode, key }: Exchange): object {
  const unmeasured = { httpVersion: 'HTTP/1.1', cookies: [], headersSize: -1, bodySize: -1 };
  return {
    comment: [`Request ${number}`, key !== 'right' && `${key === 'none' ? 'no' : 'a wrong'} key`, failure]
      .filter(Boolean)
      .join(': '),
    // The comment is for people. `judge` reads these fields, which say what redaction would hide.
    _keySent: key,
    _failure: failure,
    _failureCode: failureCode,
    pageref: PAGE_ID,
    startedDateTime: startedAt,
    time: milliseconds,
    request: {
      ...unmeasured,
      method: request.method,
      url: request.url,
      headers: pairs(Object.entries(request.headers)),
      queryString: pairs(new URL(request.url).searchParams),
      postData: request.body && { mimeType: 'application/json', text: request.body },
    },
    response: {
      ...unmeasured,
      status: reply?.status ?? 0,
      statusText: STATUS_CODES[reply?.status ?? 0] ?? '',
      headers: pairs(Object.entries(reply?.headers ?? {})),
      content: {
        size: Buffer.byteLength(reply?.body ?? ''),
        mimeType: reply?.headers['content-type'] ?? '',
        text: reply?.body ?? '',
      },
      redirectURL: reply?.headers.location ?? '',
    },
    cache: {},
    timings: { send: 0, wait: milliseconds, receive: 0 },
  };
}

export function harReport({ version, startedAt, transcript }: CheckResult): string {
  const log = {
    version: '1.2',
    creator: { name: 'roommatik-pms', version },
    // The format makes pages optional, but some viewers need one.
    pages: [
      {
        id: PAGE_ID,
        title: 'roommatik-pms',
        startedDateTime: startedAt,
        pageTimings: { onContentLoad: -1, onLoad: -1 },
      },
    ],
    entries: transcript.map(entryOf),
  };
  return `${JSON.stringify({ log }, null, 1)}\n`;
}
