import { isObject, parseJson } from '../../contract/json.js';
import type { OperationName } from '../../contract/operations/index.js';

export interface SentRequest {
  method: string;
  url: string;
  headers: Record<string, string>;
  body?: string;
}

export interface ReceivedReply {
  status: number;
  /** Names in lower case. */
  headers: Record<string, string>;
  /** Unzipped and decoded. */
  body: string;
  /** True if the bytes were not valid in the charset that they claimed. */
  misencoded?: boolean;
}

/** Why a request got no usable reply. */
export const failureCodes = [
  'timeout', // The time limit passed before the reply was complete.
  'dns', // The host name does not resolve.
  'refused', // Nothing listens on the port.
  'unreachable', // There is no route to the host.
  'tls', // The TLS handshake or a certificate check failed.
  'reset', // The server closed the connection before the reply was complete.
  'proxy', // A proxy failed, or answered in place of the PMS.
  'too-large', // The reply body is over the size limit.
  'bad-encoding', // The reply body does not match its Content-Encoding.
  'bad-http', // The reply is not valid HTTP, or no other code fits.
  'aborted', // The caller stopped waiting.
] as const;

export type FailureCode = (typeof failureCodes)[number];

/** A way in which a reply breaks HTTP's framing, although common clients accept the reply. */
export type FramingFault =
  | 'bytes-after-body'
  | 'bytes-before-status'
  | 'bare-line-feed'
  | 'repeated-length'
  | 'invalid-length'
  | 'length-and-chunked'
  | 'invalid-transfer-encoding'
  | 'invalid-chunk'
  | 'invalid-header'
  | 'invalid-status-line';

/** One request and its result: a reply, or the reason why there was none. */
export interface Exchange {
  /** Counts from 1 in the order of sending. */
  number: number;
  /** Absent for a path that is not one of the 24. */
  operation?: OperationName;
  /** Which key was sent. */
  key: 'right' | 'wrong' | 'none';
  startedAt: string;
  milliseconds: number;
  request: SentRequest;
  reply?: ReceivedReply;
  /** Why there is no reply, for people. Programs must use `failureCode`. */
  failure?: string;
  /** Set with `failure`, unless the cause is unknown, as in an imported capture. */
  failureCode?: FailureCode;
  /** The failure came before any byte of the request could have reached the PMS. */
  unsent?: true;
  /** The failure came on a kept-alive connection that had served an earlier request. */
  reused?: true;
  /** What was repaired in the reply. Absent if the bytes of the reply are unknown, as in an imported capture. */
  framingFaults?: FramingFault[];
  /** Set by watch if the request was not valid HTTP. */
  invalidHttp?: { action: 'repaired' | 'rejected'; reason: string };
}

/** A gateway sends 502, 503 or 504 if it gets no reply from the PMS. The PMS may still have applied the request. */
export const isGatewayStatus = (status: number): boolean => status >= 502 && status <= 504;

/** A proxy (407) or a network (511) asks for a login. With an envelope, the reply is from the PMS. */
export function isProxyLogin({ status, body }: ReceivedReply): boolean {
  if (status !== 407 && status !== 511) return false;
  const json = parseJson(body);
  return !(isObject(json) && 'returnCode' in json);
}

export const sizeOf = ({ request, reply }: Exchange): number => (request.body?.length ?? 0) + (reply?.body.length ?? 0);
