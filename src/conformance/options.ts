import type { Moment } from '../../contract/dates.js';
import type { ModuleName } from '../../contract/operation.js';
import type { ConnectionOptions } from '../kiosk/connection.js';

export interface StepProgress {
  title: string;
  outcome: 'pass' | 'warn' | 'fail' | 'not-run';
}

export interface JudgingOptions {
  /** Warnings fail, and a missing `multiRoomCode` makes a check incomplete. */
  strict?: boolean;
  /** Rule ids, or topics such as `payment`. They choose what is reported, not what is sent. */
  only?: string[];
  skip?: string[];
  /** Rule ids, each with an optional operation after a space, whose failure is expected. */
  knownFailures?: string[];
  /** The hotel's IANA zone, to check its clock exactly. */
  timeZone?: string;
  /** A slower reply is a warning. Default 2,000. */
  slowMs?: number;
}

export type TestBookingCodes = Pick<CheckOptions, 'bookingCode' | 'multiRoomCode' | 'disposableCode' | 'departingCode'>;

export interface CheckOptions extends ConnectionOptions, JudgingOptions {
  /** The name of the PMS, for the reports. */
  name?: string;
  /** One room, arriving today, not checked in, with a balance and a place for one more guest. It is reusable. */
  bookingCode?: string;
  /** Two or more rooms, arriving today. It is reusable. */
  multiRoomCode?: string;
  /** A booking that may be charged, extended and checked out. */
  disposableCode?: string;
  /** A booking that is checked in and leaves today, for a hotel with no early check-out. It is checked out. */
  departingCode?: string;
  /** The modules that the PMS must have. Default: those that answer. */
  modules?: ModuleName[];
  /** Check only these operations, as the guide names them, and send only what that needs. */
  operations?: string[];
  /** Also try hard values, every order, repeats, races, selling out, near misses and random visits. */
  deep?: boolean;
  /** The seed of the random visits. Default: a new seed, which the report shows. */
  seed?: number;
  /** The deep visits stop once the run has sent this many requests, or taken this long. Default 6,000 and 600. */
  maxRequests?: number;
  maxSeconds?: number;
  /** How long to keep reading before a write that no read shows counts as lost. Default 2,000. */
  lateReadMs?: number;
  /** How long to wait for a PMS that is still starting. Default: no wait. */
  waitMs?: number;
  /**
   * Creates the test bookings before the check, unless `readOnly` is set. `pmsDateTime` is `yyyyMMddTHHmm`.
   * The codes in these options win over the codes that it returns.
   */
  setup?(pmsDateTime: Moment, signal?: AbortSignal): Promise<TestBookingCodes | undefined>;
  /** Send only GET. */
  readOnly?: boolean;
  /** Needed for a host that is not loopback, because the checker writes to it. */
  yes?: boolean;
  /** Stops the run. The checker still does the clean-up and returns a report. */
  signal?: AbortSignal;
  /** Called as each step ends. */
  onStep?(step: StepProgress): void;
}
