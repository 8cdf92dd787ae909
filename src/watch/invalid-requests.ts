// Handles the requests that Node's strict HTTP parser rejects. Only a space in the URL is repaired.
// Any other request is rejected, because the PMS might see its end at a different place than the relay does.
import type { Server, ServerResponse } from 'node:http';
import type { Socket } from 'node:net';
import { Duplex } from 'node:stream';
import { TLSSocket } from 'node:tls';

export interface RejectedRequest {
  method: string;
  /** Without the query, which may hold personal data. */
  pathname: string;
  reason: string;
  client: string;
}

interface ParseError extends Error {
  code?: string;
  reason?: string;
  /** The bytes that arrived last. They may start in the middle of a request. */
  rawPacket?: Buffer;
  bytesParsed?: number;
}

/** Node keeps the reply that is in progress on the socket. */
type ServerSocket = Socket & { _httpMessage?: ServerResponse | null };

const REQUEST_LINE = /^([A-Z]+) ((?:\/|https?:\/\/)[ -~\x80-\xff]*) (HTTP\/1\.[01])\r\n/;
const STATUS_LINES: Record<string, string> = {
  HPE_HEADER_OVERFLOW: '431 Request Header Fields Too Large',
  ERR_HTTP_REQUEST_TIMEOUT: '408 Request Timeout',
};

/** A parser cannot continue after an error. So the server gets the repaired bytes as a new connection. */
export class RepairedConnection extends Duplex {
  readonly remoteAddress: string | undefined;

  constructor(
    private readonly socket: Socket,
    start: Buffer,
  ) {
    super();
    this.remoteAddress = socket.remoteAddress;
    this.push(start);
    socket.setTimeout(0).removeAllListeners('data').removeAllListeners('end');
    socket.on('data', (bytes) => this.push(bytes) || socket.pause());
    socket.on('end', () => this.push(null)).on('close', () => this.destroy());
    this.on('finish', () => this.destroy());
  }

  override _read(): void {
    this.socket.resume();
  }

  override _write(bytes: Buffer, _encoding: string, done: (error?: Error | null) => void): void {
    this.socket.write(bytes, done);
  }

  override _destroy(error: Error | null, done: (error: Error | null) => void): void {
    this.socket.destroy();
    done(error);
  }
}

export function handleInvalidRequests(server: Server, report: (request: RejectedRequest) => void): void {
  const answered = new WeakSet<Duplex>();
  server.on('clientError', (error: ParseError, connection) => {
    const socket = connection as ServerSocket;
    const { code = '', reason = code, rawPacket, bytesParsed = 0 } = error;
    const isInvalid = code.startsWith('HPE_') && code !== 'HPE_INVALID_EOF_STATE';
    // The parser repeats its error for each further packet.
    if (isInvalid && answered.has(socket)) return;
    answered.add(socket);
    const packet = rawPacket?.toString('latin1') ?? '';
    const [line = '', method = '', target = '/', version] = REQUEST_LINE.exec(packet) ?? [];
    const inProgress = socket._httpMessage;
    const canRepair = !inProgress && !(connection instanceof RepairedConnection);
    if (canRepair && target.includes(' ') && bytesParsed < line.length) {
      const repaired = `${method} ${target.trimEnd().replaceAll(' ', '%20')} ${version}\r\n${packet.slice(line.length)}`;
      const event = socket instanceof TLSSocket ? 'secureConnection' : 'connection';
      server.emit(event, new RepairedConnection(socket, Buffer.from(repaired, 'latin1')));
      return;
    }
    // A complete request that came before the invalid bytes still gets its reply.
    if (isInvalid && inProgress?.req.complete) inProgress.once('finish', () => socket.end(() => socket.destroy()));
    else if (socket.writable && !inProgress?.headersSent) {
      const status = STATUS_LINES[code] ?? '400 Bad Request';
      socket.end(`HTTP/1.1 ${status}\r\nContent-Length: 0\r\nConnection: close\r\n\r\n`, () => socket.destroy());
    } else socket.destroy();
    const [pathname = '/'] = target.replace(/^https?:\/\/[^/?]*\/?/, '/').split('?', 1);
    if (isInvalid) report({ method: method || 'GET', pathname, reason, client: socket.remoteAddress ?? '' });
  });
}
