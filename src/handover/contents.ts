// What a pack says about a PMS. It all comes from the report, whose requests and replies are already redacted.
import { type Day, dayOf } from '../../contract/dates.js';
import { type Operation, operationList } from '../../contract/operations/index.js';
import { Analyzer } from '../conformance/analyzer.js';
import type { Call } from '../conformance/ledger/call.js';
import type { CheckOptions } from '../conformance/options.js';
import type { CheckResult } from '../conformance/reports/report.js';
import { type BookingCodes, type SuppliedBooking, suppliedBookings } from './bookings.js';

export type PackOptions = BookingCodes & Pick<CheckOptions, 'headers' | 'tls'>;

export interface Contents {
  report: CheckResult;
  /** The operations of the PMS's modules, without the optional ones that it does not have. */
  offered: Operation[];
  calls: Call[];
  bookings: SuppliedBooking[];
  /** The PMS's date, if its clock could be read. */
  today: Day | undefined;
  /** The headers that the PMS needs besides the key. Their values are secret. */
  headerNames: string[];
  needsClientCertificate: boolean;
}

function isOffered({ module, title }: Operation, { modules, operations }: CheckResult): boolean {
  const hasModule = modules.some((each) => each.module === module && each.verdict !== 'not-applicable');
  const isLeftOut = operations.some((each) => each.operation === title && each.optional && each.status === 'missing');
  return (module === 'basic' || hasModule) && !isLeftOut;
}

export function contentsOf(checked: CheckResult, options: PackOptions): Contents {
  // The transcript is redacted each time that it is read. The copy reads it once.
  const report = { ...checked };
  const analyzer = new Analyzer({ rules: [] });
  const calls = [...analyzer.analyze(report.transcript).values()];
  const now = analyzer.ledger.timeAt(Date.parse(report.startedAt) + report.milliseconds);
  const today = now && dayOf(now);
  return {
    report,
    offered: operationList.filter((operation) => isOffered(operation, report)),
    calls,
    bookings: suppliedBookings(options, analyzer.ledger, today),
    today,
    headerNames: Object.keys(options.headers ?? {}),
    needsClientCertificate: !!options.tls?.cert,
  };
}
