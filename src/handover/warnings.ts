// What the vendor must know before sending a pack. The terminal and the cover page show the same warnings.
import { isLoopback } from '../setup/hosts.js';
import type { Contents } from './contents.js';

export function warningsOf({ report, bookings }: Contents): string[] {
  const isUsable = bookings.some(({ role, rooms }) => role === 'bookingCode' && rooms.length > 0);
  return [
    report.verdict === 'fail' && 'This PMS fails the check. The report lists the failures.',
    report.verdict === 'incomplete' && 'The check is incomplete. The report says what could not be checked.',
    report.covered && `The check covered only ${report.covered}. The pack may not show everything that the PMS has.`,
    isLoopback(new URL(report.url).hostname) &&
      'Roommatik cannot reach the test URL, because it is a loopback address. Make the pack again with a public URL.',
    !isUsable &&
      'The Postman collection needs a reusable booking, and this pack has none. Make the pack again with a new --booking-code.',
  ].filter((warning) => typeof warning === 'string');
}
