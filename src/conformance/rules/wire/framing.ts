// The rule for the HTTP framing of a reply: how its headers and its body start and end.
import type { FramingFault } from '../../../transcript/exchange.js';
import { PASS, violation } from '../outcome.js';
import type { Rule } from '../rule.js';

const ONE_SENDER = 'Let the web server set this header. Do not set it in the application, or copy it in a gateway.';
const CRLF = 'End each line with CR LF (\\r\\n).';

const wordings: Record<FramingFault, { actual: string; fix: string }> = {
  'bytes-after-body': {
    actual: 'extra bytes after the end of the body',
    fix: 'Count Content-Length in bytes, not in characters. Write nothing after the body, not even a line break.',
  },
  'bytes-before-status': {
    actual: 'white space before the status line',
    fix: 'Write nothing before the status line, or after the body of the previous reply.',
  },
  'bare-line-feed': { actual: 'a line that ends with LF instead of CR LF', fix: CRLF },
  'repeated-length': { actual: 'more than one Content-Length', fix: ONE_SENDER },
  'invalid-length': { actual: 'a Content-Length that is not a plain number', fix: ONE_SENDER },
  'length-and-chunked': { actual: 'both Content-Length and Transfer-Encoding: chunked', fix: ONE_SENDER },
  'invalid-transfer-encoding': { actual: 'a Transfer-Encoding other than a single "chunked"', fix: ONE_SENDER },
  'invalid-chunk': {
    actual: 'an invalid line in a chunked body',
    fix: 'Write each chunk size without spaces. Write an empty line after the last chunk.',
  },
  'invalid-header': {
    actual: 'an invalid header line',
    fix: 'Write each header on one line as "Name: value", with no space in the name and no control character.',
  },
  'invalid-status-line': { actual: 'an invalid status line', fix: 'Start the reply like this: HTTP/1.1 200 OK.' },
};

const framing: Rule = {
  id: 'wire.framing',
  level: 'should',
  section: '3',
  text: 'A reply is valid HTTP/1.1, and its headers say exactly where its body ends.',
  problem: '{operation} returned a reply with invalid HTTP framing.',
  impact: 'A strict HTTP client rejects the reply. check and watch repair it, so the kiosk may fail without watch.',
  harm: 'blocks-guest',
  fix: 'Let the web server write the status line, Content-Length and Transfer-Encoding.',
  *check({ call }) {
    const faults = call.exchange.framingFaults;
    if (faults?.length === 0) yield PASS;
    for (const fault of faults ?? []) {
      const { actual, fix } = wordings[fault];
      const problem = `{operation} returned a reply with ${actual}.`;
      yield violation({ problem, expected: 'valid HTTP framing', actual, fix, variant: fault });
    }
  },
};

export const rules = { framing };
