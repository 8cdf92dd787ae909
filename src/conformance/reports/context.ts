// What a report needs to know about a run, besides its findings.
import type { Operation, OperationName } from '../../../contract/operations/index.js';
import type { Finding } from '../diagnosis/finding.js';
import type { Rule } from '../rules/rule.js';
import type { KnownFailure } from './known-failures.js';
import type { ReplayContext } from './replay.js';
import type { Result } from './report.js';

/** Enough to turn one finding into a result. */
export interface FindingContext extends ReplayContext {
  /** The rules that --only and --skip select. */
  chosen: Set<Rule>;
  known: KnownFailure[];
  /** Gives the command that checks a finding again. */
  recheck?(finding: Finding): string;
}

/** Traffic that a kiosk sent. The checker did not choose the requests, so it cannot require any of them. */
export interface ObservedTraffic {
  requests: number;
  calls: ReadonlyMap<OperationName, number>;
  kioskFindings: Result[];
}

export interface ReportContext extends FindingContext {
  strict: boolean;
  deep?: boolean;
  /** The operations that --operation selects. */
  scope?: Operation[];
  /** What the run covered, if not everything. */
  covered?: string;
  /** The reason to report, if the run was interrupted. */
  interruption?: string;
  /** Why bookings that the user supplied could not be used. */
  bookingProblems?: string[];
  /** Notes about the run itself. They are already redacted. */
  notes: string[];
  /** Why the run could not check an operation, or a booking with several rooms. */
  obstacleTo(subject: OperationName | 'multi-room' | undefined, needsDeep: boolean): string | undefined;
  /** Set by watch and judge. */
  traffic?: ObservedTraffic;
}
