const OK = 'HTTP/1.1 200 OK\r\n';
const CHUNKED = 'Transfer-Encoding: chunked\r\n';
const length = (body) => `Content-Length: ${body.length}\r\n`;
const chunks = (body, end = '\r\n') => `${body.length.toString(16)}${end}${body}\r\n0\r\n\r\n`;
const withHeader = (line) => (body) => `${OK}${line}\r\n${length(body)}\r\n${body}`;

/** Each row has a name, the fault that the reply has, and a function that builds the reply around a body. */
export const oddReplies: [string, string | undefined, (body: string) => string][] = [
  ['a length', undefined, withHeader('X-A: 1')],
  ['chunks with an extension', undefined, (body) => `${OK}${CHUNKED}\r\n${chunks(body, ';a=b\r\n')}`],
  ['no reason phrase', undefined, (body) => `HTTP/1.1 200\r\n${length(body)}\r\n${body}`],
  ['a line break after the body', 'bytes-after-body', (body) => `${OK}${length(body)}\r\n${body}\r\n`],
  ['a second reply', 'bytes-after-body', (body) => `${OK}${length(body)}\r\n${body}${OK}${length('')}\r\n`],
  ['a line break at the start', 'bytes-before-status', (body) => `\r\n${OK}${length(body)}\r\n${body}`],
  ['the length twice', 'repeated-length', (body) => `${OK}${length(body)}${length(body)}\r\n${body}`],
  ['two different lengths', 'repeated-length', withHeader('Content-Length: 1')],
  ['a length with a sign', 'invalid-length', (body) => `${OK}Content-Length: +${body.length}\r\n\r\n${body}`],
  ['bare line feeds', 'bare-line-feed', (body) => `${OK}${length(body)}\r\n${body}`.replaceAll('\r', '')],
  ['bare line feeds in chunks', 'bare-line-feed', (body) => `${OK}${CHUNKED}\r\n${chunks(body).replaceAll('\r', '')}`],
  ['a length beside chunks', 'length-and-chunked', (body) => `${OK}${length(body)}${CHUNKED}\r\n${chunks(body)}`],
  ['chunked twice', 'invalid-transfer-encoding', (body) => `${OK}${CHUNKED}${CHUNKED}\r\n${chunks(body)}`],
  ['the identity coding', 'invalid-transfer-encoding', withHeader('Transfer-Encoding: identity')],
  ['a space after a chunk size', 'invalid-chunk', (body) => `${OK}${CHUNKED}\r\n${chunks(body, '  \r\n')}`],
  ['a folded header', 'invalid-header', withHeader('X-A: 1\r\n 2')],
  ['a space before a colon', 'invalid-header', withHeader('X-A : 1')],
  ['a header without a colon', 'invalid-header', withHeader('Warning from a script')],
  ['a control character', 'invalid-header', withHeader('X-A: \x01')],
  ['two spaces before the status', 'invalid-status-line', (body) => `HTTP/1.1  200 OK\r\n${length(body)}\r\n${body}`],
];
