// The messages between the page and its server.
import type { Result } from '../conformance/reports/report.js';
import type { Exchange } from '../transcript/exchange.js';
import type { ShownCall } from '../transcript/shown-call.js';

export interface Session {
  /** The URL of the PMS that the kiosk calls. Null if the kiosk calls the reference PMS on this server. */
  target: string | null;
  /** True for `watch`: the page shows a real kiosk's calls to `target`, and makes no calls itself. */
  watching?: boolean;
}

export interface WatchedCall extends ShownCall {
  /** The number of the first call of this guest's visit. */
  visit: number;
  booking: string | undefined;
  /** Calls that show the same finding have the same `id`. */
  findings: (Result & { id: number })[];
  /** Set if the PMS does not have the operation and the guide allows that. */
  notOffered: string | undefined;
  notes: string[];
}

export interface WatchedCalls {
  /** Oldest first. */
  calls: WatchedCall[];
  /** The number of all calls so far. */
  count: number;
  /** The numbers of the writes that no read has shown. */
  unconfirmed: number[];
}

/** One call of the virtual kiosk. */
export interface KioskReply<Parsed = unknown> {
  title: string;
  outcome: 'success' | 'refusal' | 'unreadable' | 'absent';
  /** Parsed: ids are strings, and money is in minor units. */
  result: Parsed | undefined;
  returnCode: number | undefined;
  /** The PMS's description, or why there was no reply. */
  description: string;
  userMessage: string | undefined;
  /** Redacted. */
  exchange: Exchange;
  curl: string;
  /** The findings that no earlier call of this visit showed. */
  findings: Result[];
}
