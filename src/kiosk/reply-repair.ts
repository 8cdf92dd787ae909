// Repairs the framing of replies between a socket and its HTTP parser.
// The parsers of undici and node:http reject replies that curl, .NET and Java accept. undici also rejects a
// `100 Continue` that it did not ask for, although HTTP allows one (RFC 9110, 15.2).
import type { Socket } from 'node:net';
import type { FramingFault } from '../transcript/exchange.js';
import { BadHttp } from './failures.js';
import { MAX_HEADER_BYTES } from './headers.js';
import { readHead } from './reply-head.js';

type State = 'head' | 'body' | 'chunk-size' | 'chunk-data' | 'chunk-end' | 'trailers' | 'complete';

const LINE_FEED = 10;
const CHUNK_SIZE = /^([ \t]*)0*([\da-f]{1,12})([ \t]*)(;.*)?$/is;

/** Turns the bytes of one reply into valid HTTP. It leaves out 1xx replies, chunk extensions and trailers. */
class Reply {
  readonly faults: FramingFault[] = [];
  private state: State = 'head';
  private partialLine = '';
  private headLines: string[] = [];
  /** The bytes of lines since the last body byte. */
  private lineBytes = 0;
  /** The bytes that the body or the chunk still needs. */
  private remaining = 0;
  private headToSend: string[] | undefined;
  private output: Buffer[] = [];

  constructor(
    private readonly method: string,
    private readonly onContinue?: () => void,
  ) {}

  /** After a fault, nobody knows where the next reply starts. */
  get endsConnection(): boolean {
    return this.state === 'complete' && this.faults.length > 0;
  }

  /** `bytes` is null when the server has closed the connection. Throws if no repair is possible. */
  repair(bytes: Buffer | null): Buffer | undefined {
    if (bytes) for (let at = 0; at < bytes.length; ) at = this.read(bytes, at);
    else this.readClose();
    const { output, headToSend } = this;
    this.output = [];
    this.headToSend = undefined;
    if (headToSend) {
      if (this.faults.length > 0) headToSend.push('Connection: close');
      output.unshift(Buffer.from(`${headToSend.join('\r\n')}\r\n\r\n`, 'latin1'));
    }
    return output.length > 1 ? Buffer.concat(output) : output[0];
  }

  private readonly note = (fault: FramingFault): void => {
    if (!this.faults.includes(fault)) this.faults.push(fault);
  };

  /** Returns the position of the first byte that it has not read. */
  private read(bytes: Buffer, from: number): number {
    if (this.state === 'complete') {
      this.note('bytes-after-body');
      return bytes.length;
    }
    if (this.state === 'body' || this.state === 'chunk-data') {
      const data = bytes.subarray(from, from + Math.min(this.remaining, bytes.length));
      this.output.push(data);
      this.lineBytes = 0;
      this.remaining -= data.length;
      if (this.remaining === 0) this.state = this.state === 'body' ? 'complete' : 'chunk-end';
      return from + data.length;
    }
    const lineFeed = bytes.indexOf(LINE_FEED, from);
    const next = lineFeed < 0 ? bytes.length : lineFeed + 1;
    this.lineBytes += next - from;
    if (this.lineBytes > MAX_HEADER_BYTES)
      throw new BadHttp(`the headers of the reply are larger than ${MAX_HEADER_BYTES} bytes`);
    const text = this.partialLine + bytes.toString('latin1', from, next);
    // A server of another protocol may never send a line end.
    const isFirstLine = this.state === 'head' && this.headLines.length === 0;
    if (isFirstLine && !'HTTP/'.startsWith(text.trimStart().slice(0, 5).toUpperCase()))
      throw new BadHttp('the reply does not start with an HTTP status line');
    this.partialLine = lineFeed < 0 ? text : '';
    if (lineFeed < 0) return next;
    const hasReturn = text.endsWith('\r\n');
    if (!hasReturn) this.note('bare-line-feed');
    this.readLine(text.slice(0, hasReturn ? -2 : -1));
    return next;
  }

  private readLine(line: string): void {
    if (this.state === 'head') this.readHeadLine(line);
    else if (this.state === 'chunk-size') this.readChunkSize(line);
    else if (this.state === 'chunk-end') {
      if (line) throw new BadHttp('a chunk of the reply is longer than its declared size');
      this.write('\r\n', 'chunk-size');
    } else if (!line) this.write('0\r\n\r\n', 'complete');
  }

  private readHeadLine(line: string): void {
    if (this.headLines.length === 0) {
      const statusLine = line.trimStart();
      if (!line || statusLine !== line) this.note('bytes-before-status');
      if (statusLine) this.headLines.push(statusLine);
    } else if (line) this.headLines.push(line);
    else this.endHead();
  }

  private endHead(): void {
    const { status, lines, body } = readHead(this.headLines, this.method, this.note);
    this.headLines = [];
    this.lineBytes = 0;
    if (status === 101) throw new BadHttp('the server switched to another protocol');
    if (status === 100) this.onContinue?.();
    if (status < 200) return;
    this.headToSend = lines;
    this.remaining = typeof body === 'number' ? body : Number.POSITIVE_INFINITY;
    if (body === 'chunked') this.state = 'chunk-size';
    else this.state = body === 0 ? 'complete' : 'body';
  }

  private readChunkSize(line: string): void {
    const [, spaceBefore, size, spaceAfter, extension] = CHUNK_SIZE.exec(line) ?? [];
    if (!size) throw new BadHttp('the reply is declared as chunked, but a chunk has no valid size');
    if (spaceBefore || (spaceAfter && !extension)) this.note('invalid-chunk');
    this.remaining = Number.parseInt(size, 16);
    if (this.remaining === 0) this.state = 'trailers';
    else this.write(`${size}\r\n`, 'chunk-data');
  }

  private readClose(): void {
    if (this.state === 'trailers') {
      this.note('invalid-chunk');
      this.write('0\r\n\r\n', 'complete');
    }
    if (this.state === 'body' && Number.isFinite(this.remaining) && this.faults.includes('repeated-length'))
      throw new BadHttp('the reply has several Content-Length headers, and its body is shorter than the last one');
  }

  private write(text: string, next: State): void {
    this.output.push(Buffer.from(text, 'latin1'));
    this.state = next;
  }
}

const currentReplies = new WeakMap<Socket, Reply>();

function intercept(socket: Socket): void {
  const push = socket.push.bind(socket);
  let hasEnded = false;
  socket.push = (bytes: Buffer | null): boolean => {
    const reply = currentReplies.get(socket);
    if (hasEnded || !reply) return false;
    let repaired: Buffer | undefined;
    try {
      repaired = reply.repair(bytes);
    } catch (error) {
      socket.destroy(error as Error);
      return false;
    }
    const wantsMore = repaired ? push(repaired) : true;
    hasEnded = bytes === null || reply.endsConnection;
    return hasEnded ? push(null) : wantsMore;
  };
}

/**
 * Call this before each request on the socket. The returned list grows while the reply arrives.
 * The socket ends after a reply with a fault, so it is never reused.
 */
export function repairNextReply(socket: Socket, method: string, onContinue?: () => void): FramingFault[] {
  if (!currentReplies.has(socket)) intercept(socket);
  const reply = new Reply(method, onContinue);
  currentReplies.set(socket, reply);
  return reply.faults;
}
