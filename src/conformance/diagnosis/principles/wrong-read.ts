// Compare across the run. If the other read shows a write, or if a read misses many kinds of write, suspect the read.
import { isMoney, riseIn } from '../../ledger/comparison.js';
import type { Comparison, ViewName } from '../../ledger/room.js';
import {
  type Assessment,
  explain,
  groupBy,
  isMissing,
  isSideEffect,
  isUnexplained,
  otherView,
  type Principle,
  readOf,
  shareTopic,
  titleOf,
  type Violation,
  viewOf,
} from '../assessment.js';

/** Two lost kinds of write can be two faults. So many are more likely one. */
const MANY_WRITES = 3;
/** Evidence that is this many times rarer than the opposite evidence does not count. */
const RARE = 10;

function otherReadShowsIt(violation: Violation): boolean {
  const { write, comparison } = violation;
  const other = otherView(viewOf(violation));
  const { missedBy, shownBy } = write?.visibility[other] ?? {};
  if (missedBy || !shownBy) return false;
  if (!comparison || !isMoney(comparison)) return isMissing(violation);
  // Stay allows several amounts for an extension. The same rise in both reads is no difference between them.
  const differs = (each: Comparison): boolean => each.is === each.expected && riseIn(each) !== riseIn(comparison);
  return !!write?.comparisons.some((each) => each.read.name === other && isMoney(each) && each.fits && differs(each));
}

function blameRead(assessment: Assessment): void {
  const { call, topics = [] } = assessment.violation;
  const view = viewOf(assessment.violation);
  const [read, other, write] = [titleOf(view), titleOf(otherView(view)), titleOf(call.name)];
  assessment.suspects = [view];
  assessment.family = `${view} shows ${topics[0]}`;
  assessment.staleRead = {
    problem: `${read} does not show the effect of ${write} correctly, although ${other} does.`,
    fix: `Build the reply of ${read} from the same current data as ${other}.`,
  };
}

function blameFrozenRead(view: ViewName, missing: Assessment[]): void {
  const writes = [...new Set(missing.map(({ violation }) => violation.call.name))];
  const topics = new Set(missing.map(({ violation }) => violation.topics?.[0]));
  if (writes.length < MANY_WRITES || topics.size < 2) return;
  const isConfirmed = missing.some(({ staleRead }) => staleRead);
  for (const assessment of missing) {
    assessment.suspects = isConfirmed ? [view] : [view, ...writes];
    assessment.family = `${view} is frozen`;
    assessment.staleRead = {
      problem: `${titleOf(view)} did not change after ${writes.map(titleOf).join(', ')}, although each returned success.`,
      fix: `In ${titleOf(view)}, read the current data, with no cache.${isConfirmed ? '' : ' Check that each write is stored.'}`,
    };
  }
}

/** Reservation shows a change that Stay does not show. So the booking did not change, and Reservation is wrong. */
function blameReservationAlone(sameRoom: Assessment[]): void {
  for (const change of sameRoom.filter((each) => isUnexplained(each) && isSideEffect(each.violation))) {
    const { violation } = change;
    const isAfter = (other: Violation): boolean => readOf(other).started > readOf(violation).started;
    const disagreements = sameRoom.filter(
      ({ violation: other, staleRead }) =>
        other.isDisagreement && viewOf(other) === 'stay' && !staleRead && shareTopic(other, violation),
    );
    if (
      violation.isDisagreement ||
      disagreements.length === 0 ||
      !disagreements.every((each) => isAfter(each.violation))
    )
      continue;
    change.suspects = ['reservation'];
    change.staleRead = {
      problem: `After ${titleOf(violation.call.name)}, Reservation shows a change in a room that Stay does not show.`,
      fix: 'In Reservation, fill each room only with the data of that room.',
    };
    for (const disagreement of disagreements) explain(disagreement, change);
  }
}

/** If a write is wrong again and again, a read that seems wrong after it once or twice is a coincidence. */
function dropCoincidences(assessments: Assessment[]): void {
  const ofWrites = assessments.filter((each) => each.violation.write && isUnexplained(each));
  for (const [name, group] of groupBy(ofWrites, ({ violation }) => violation.call.name)) {
    const isOnWrite = ({ suspects, violation }: Assessment): boolean => suspects.includes(name) && !violation.isLate;
    const [onWrite, others] = [group.filter(isOnWrite), group.filter((each) => !isOnWrite(each))];
    if (onWrite.length >= RARE * others.length) for (const other of others) explain(other, onWrite[0]);
  }
}

export const wrongRead: Principle = (assessments) => {
  const open = assessments.filter((each) => isUnexplained(each) && each.violation.write && !each.violation.isLate);
  for (const assessment of open) if (otherReadShowsIt(assessment.violation)) blameRead(assessment);
  // Before check-in there is no Stay to ask. The same symptom then has the same cause.
  const proven = open.filter(({ staleRead }) => staleRead);
  for (const assessment of open) {
    const { violation } = assessment;
    const isLike = (other: Violation): boolean =>
      viewOf(other) === viewOf(violation) && other.call.name === violation.call.name;
    if (!violation.write?.visibility[otherView(viewOf(violation))]) {
      const like = proven.find(
        (other) => isLike(other.violation) && isMissing(other.violation) === isMissing(violation),
      );
      explain(assessment, like);
    }
  }
  // A write that both reads miss is lost.
  const missing = open.filter(
    ({ violation }) => isMissing(violation) && !violation.write?.visibility[otherView(viewOf(violation))]?.missedBy,
  );
  for (const [view, group] of groupBy(missing, ({ violation }) => viewOf(violation))) blameFrozenRead(view, group);
  for (const sameRoom of groupBy(assessments, ({ violation }) => violation.room).values())
    blameReservationAlone(sameRoom);
  dropCoincidences(assessments);
};
