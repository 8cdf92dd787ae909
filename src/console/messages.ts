// What the page and its server say to each other.
import type { Result } from '../conformance/reports/report.js';
import type { Exchange } from '../transcript/exchange.js';
import type { ShownCall } from '../transcript/shown-call.js';

export interface Session {
  /** The URL of the vendor's PMS that the kiosk drives. Null where it drives this server's own hotels. */
  target: string | null;
  /** The page shows somebody else's calls to `target`, and makes none. */
  watching?: boolean;
}

export interface WatchedCall extends ShownCall {
  /** The number of the first call of this guest's visit. */
  visit: number;
  booking: string | undefined;
  findings: Result[];
  notes: string[];
}

export interface WatchedCalls {
  /** Oldest first. */
  calls: WatchedCall[];
  /** Of all calls so far. */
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
  findings: Result[];
}
