// Reads the head of a reply as leniently as common HTTP clients do, and writes it again as valid HTTP.
import type { FramingFault } from '../transcript/exchange.js';
import { BadHttp } from './failures.js';

export interface ReplyHead {
  status: number;
  /** The status line and the headers, without line ends. */
  lines: string[];
  /** A number of bytes, or the way in which the body ends. */
  body: number | 'chunked' | 'until-close';
}

type Note = (fault: FramingFault) => void;

const STATUS_LINE = /^HTTP\/(\d(?:\.\d)?)[ \t]+([1-9]\d\d)(?!\d)[ \t]?(.*)$/is;
const HEADER_NAME = /^[\w!#$%&'*+.^`|~-]+$/;
const CONTROL_CHARACTERS = /[^\t -~\x80-\xff]/g;

function headersIn(lines: string[], note: Note): [name: string, value: string][] {
  const headers: [string, string][] = [];
  for (const raw of lines) {
    const line = raw.replace(CONTROL_CHARACTERS, ' ');
    const colon = line.indexOf(':');
    const name = line.slice(0, Math.max(colon, 0)).trimEnd();
    const previous = headers.at(-1);
    const isValidName = HEADER_NAME.test(name);
    if (!isValidName || name.length !== colon || line !== raw) note('invalid-header');
    if (isValidName) headers.push([name, line.slice(colon + 1)]);
    else if (previous && /^[ \t]/.test(line)) previous[1] += ` ${line.trimStart()}`;
  }
  return headers;
}

function bodyEndOf(lengths: string[], codings: string[], note: Note): ReplyHead['body'] {
  if (codings.length > 0 && codings.join() !== 'chunked') note('invalid-transfer-encoding');
  if (codings.includes('chunked')) {
    if (lengths.length > 0) note('length-and-chunked');
    return 'chunked';
  }
  if (lengths.length > 1) note('repeated-length');
  // If the lengths differ, curl 7 and Java use the last one.
  const length = lengths.at(-1);
  if (length === undefined) return 'until-close';
  if (!/^\d{1,15}$/.test(length)) note('invalid-length');
  return /^\+?\d{1,15}$/.test(length) ? Number(length) : 'until-close';
}

/** `method` is the method of the request. */
export function readHead([statusLine = '', ...headerLines]: string[], method: string, note: Note): ReplyHead {
  const [, version, code, reason = ''] = STATUS_LINE.exec(statusLine) ?? [];
  if (!code) throw new BadHttp('the reply does not start with an HTTP status line');
  const status = Number(code);
  const first = `HTTP/${version === '1.0' ? version : '1.1'} ${code} ${reason.replace(CONTROL_CHARACTERS, ' ')}`;
  if (first !== statusLine && first !== `${statusLine} `) note('invalid-status-line');
  const lines = [first];
  const lengths: string[] = [];
  const codings: string[] = [];
  for (const [name, value] of headersIn(headerLines, note)) {
    const lowerName = name.toLowerCase();
    const list = lowerName === 'content-length' ? lengths : lowerName === 'transfer-encoding' ? codings : undefined;
    if (!list) lines.push(`${name}:${value}`);
    else for (const item of value.split(',')) list.push(item.trim().toLowerCase());
  }
  const body = bodyEndOf(lengths, codings, note);
  if (status === 204) return { status, lines, body: 0 };
  if (typeof body === 'number') lines.push(`Content-Length: ${body}`);
  if (status === 304 || method === 'HEAD') return { status, lines, body: 0 };
  if (body === 'chunked') lines.push('Transfer-Encoding: chunked');
  return { status, lines, body };
}
