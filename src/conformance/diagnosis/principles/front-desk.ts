// In traffic that we only watch, the front desk also changes bookings. What it may have done is a note, not a finding.
import { expectedRiseIn, riseIn } from '../../ledger/comparison.js';
import type { Comparison } from '../../ledger/room.js';
import { isSideEffect, shareTopic, type Violation } from '../assessment.js';

/** A PMS loses a write or a part of it, rounds it, or multiplies it. Any other amount is more likely a second write. */
function looksLikeAnotherWrite(comparison: Comparison): boolean {
  const { fact, was, is, expected, since, read, room } = comparison;
  if (room.state === 'out') return true;
  if (fact === 'departureDateTime') return Number(is) < Number(was) || Number(is) > Number(expected);
  if (typeof is !== 'number' || is === was) return false;
  const [rise, due] = [riseIn(comparison), expectedRiseIn(comparison)];
  const isKnownMistake = rise % due === 0 || Math.abs(rise - due) < 100 || (read.name === 'reservation' && is === due);
  // We compare Stay by its balance, in which a new charge can hide a payment.
  const bothAmountsChanged =
    since?.name === 'stay' &&
    read.name === 'stay' &&
    since.result?.price !== read.result?.price &&
    since.result?.deposit !== read.result?.deposit;
  return !isKnownMistake && (bothAmountsChanged || rise * due < 0 || Math.abs(rise) > Math.abs(due));
}

function noteFor({ room, expected, actual }: Violation): string {
  const where = `Booking ${room?.booking.id}, room ${room?.roomId}`;
  return `${where}: expected ${expected}, and got ${actual}. The front desk may have changed it.`;
}

/** Takes the violations of one call. */
export function withoutFrontDesk(all: Violation[]): { violations: Violation[]; notes: string[] } {
  const observed = all.filter(({ assumesControl }) => !assumesControl);
  // What is missing from one room and appears in another is the PMS's fault.
  const isMisplaced = (change: Violation): boolean =>
    observed.some(
      (other) => other.write && other.call === change.call && other.room !== change.room && shareTopic(other, change),
    );
  const mayBeFrontDesk = (violation: Violation): boolean =>
    isSideEffect(violation)
      ? !isMisplaced(violation)
      : !!violation.comparison && looksLikeAnotherWrite(violation.comparison);
  return {
    violations: observed.filter((violation) => !mayBeFrontDesk(violation)),
    notes: observed.filter(mayBeFrontDesk).map(noteFor),
  };
}
