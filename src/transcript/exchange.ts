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

/** One request and what came of it: a reply, or the reason why there was none. */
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
  failure?: string;
  /** The failure came before any byte of the request could have reached the PMS. */
  unsent?: true;
  /** The failure came on a kept-alive connection that had served an earlier request. */
  reused?: true;
}

export const sizeOf = ({ request, reply }: Exchange): number => (request.body?.length ?? 0) + (reply?.body.length ?? 0);
