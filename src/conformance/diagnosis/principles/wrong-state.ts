// Wrong state has consequences. A later violation is a consequence only if the same difference explains it.
import type { Money } from '../../../../contract/money.js';
import { isMoney } from '../../ledger/comparison.js';
import { type Comparison, nameOf, type Room } from '../../ledger/room.js';
import {
  type Assessment,
  explain,
  groupBy,
  isSideEffect,
  isUnexplained,
  type Principle,
  readOf,
  rootOf,
  shareTopic,
  type Violation,
} from '../assessment.js';

/** How much more the read says that the guest owes than it should. */
function balanceError({ fact, is, expected }: Comparison): Money {
  return (fact === 'deposit' ? -1 : 1) * (Number(is) - Number(expected));
}

/** The earliest of the latest violations whose errors add up to `amount`. */
function addingUpTo(amount: Money, earlier: Assessment[]): Assessment | undefined {
  let total = 0;
  return earlier.findLast(({ violation: { comparison } }) => {
    total += comparison ? balanceError(comparison) : 0;
    return total === amount;
  });
}

/** A value goes back to what it should have been, or Stay shows a wrong amount that Reservation has already shown. */
function sameDifference({ comparison }: Violation, earlier: Assessment[]): Assessment | undefined {
  if (!comparison) return undefined;
  const { read, since, fact, is, expectedFrom } = comparison;
  const where = (fits: (other: Comparison) => boolean): Assessment[] =>
    earlier.filter(({ violation }) => violation.comparison && fits(violation.comparison));
  if (!isMoney(comparison))
    return expectedFrom.length > 0 ? undefined : where((other) => other.fact === fact && other.expected === is).at(-1);
  const error = balanceError(comparison);
  const inSameRead = where((other) => isMoney(other) && other.read.name === read.name);
  // Two reads of the same write are left to the principle of one write.
  const sinceLastStay = where(
    (other) =>
      isMoney(other) &&
      other.read.name !== read.name &&
      other.read.started > (since?.started ?? 0) &&
      !(other.expectedFrom.length > 0 && other.expectedFrom.at(-1) === expectedFrom.at(-1)),
  );
  return addingUpTo(-error, inSameRead) ?? (read.name === 'stay' ? addingUpTo(error, sinceLastStay) : undefined);
}

/** At that time a read was hiding a write. So the reads disagreed, and the checker acted on old data. */
function hiddenWrite(violation: Violation, sameRoom: Assessment[]): Assessment | undefined {
  if (!violation.isDisagreement && !violation.topics?.includes('refusal') && !isSideEffect(violation)) return undefined;
  const { started, ended } = readOf(violation);
  return sameRoom.find((other) => {
    const wasHidden = Object.values(other.violation.write?.visibility ?? {}).some(
      ({ missedBy, shownBy }) => missedBy && missedBy.started <= ended && (!shownBy || started <= shownBy.ended),
    );
    return wasHidden && rootOf(other).staleRead && shareTopic(violation, other.violation);
  });
}

const byRoom = (assessments: Assessment[]): Iterable<Assessment[]> =>
  groupBy(assessments, ({ violation }) => (violation.isLate ? undefined : violation.room)).values();

export const wrongValue: Principle = (assessments) => {
  for (const sameRoom of byRoom(assessments))
    for (const [index, assessment] of sameRoom.entries())
      if (isUnexplained(assessment))
        explain(assessment, sameDifference(assessment.violation, sameRoom.slice(0, index)));
};

/** A room is the same physical room as another if it has the same name, also in another booking. */
const isSameRoom = (one: Room, other: Room): boolean =>
  one === other || (!!nameOf(one) && nameOf(one) === nameOf(other));

/** The PMS has sold the room twice, or has left it between two states. */
function corruption(violation: Violation, corrupting: Assessment[]): Assessment | undefined {
  const { room, rule, isDisagreement, topics } = violation;
  if (!room) return undefined;
  return corrupting.find(({ violation: cause }) => {
    if (cause.rule === rule || cause.call.started > readOf(violation).started) return false;
    // With two bookings in one room, Stay shows either of them. A wrong state only makes reads disagree and writes fail.
    if (cause.corrupts === 'room') return !!rule.comparesState && !!cause.room && isSameRoom(cause.room, room);
    return cause.room === room && (!!topics?.includes('refusal') || (!!isDisagreement && shareTopic(violation, cause)));
  });
}

export const hiddenState: Principle = (assessments) => {
  const corrupting = assessments.filter(({ violation }) => violation.corrupts);
  for (const sameRoom of groupBy(assessments, ({ violation }) => violation.room).values())
    for (const assessment of sameRoom.filter(isUnexplained)) {
      const { violation } = assessment;
      explain(assessment, corruption(violation, corrupting) ?? hiddenWrite(violation, sameRoom));
    }
};
