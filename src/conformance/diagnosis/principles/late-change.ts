// A missing change that appears later is one fault. The write before the later read is innocent.
import { isWrite, type OperationName, operations } from '../../../../contract/operations/index.js';
import type { ViewName } from '../../ledger/room.js';
import {
  type Assessment,
  explain,
  groupBy,
  isMissing,
  otherView,
  type Principle,
  titleOf,
  type Violation,
  viewOf,
} from '../assessment.js';

/** Delays vary, so only this many times the longest delay counts as lost. */
const MUCH_LONGER = 5;

const otherReadOf = (violation: Violation): { missedBy?: object; shownBy?: object } =>
  violation.write?.visibility[otherView(viewOf(violation))] ?? {};

const cameAfterAnotherWrite = ({ between = [] }: Violation): boolean =>
  between.some((name) => isWrite(operations[name]));

/** `late` are the violations of one kind of write. `manyWritesAreLate`: other kinds of write are late too. */
function suspectsFor(view: ViewName, late: Violation[], manyWritesAreLate: boolean): OperationName[] {
  const write = late[0]?.call.name ?? view;
  const otherReads = late.map(otherReadOf);
  if (manyWritesAreLate) return [view];
  if (otherReads.some(({ missedBy }) => missedBy)) return [write];
  // A cache that only some writes clear shows the change after the next such write.
  return otherReads.some(({ shownBy }) => shownBy) || late.every(cameAfterAnotherWrite) ? [view] : [write, view];
}

function describe(assessment: Assessment): void {
  const { violation, suspects } = assessment;
  const view = viewOf(violation);
  const [read, write] = [titleOf(view), titleOf(violation.call.name)];
  const delayMs = (violation.write?.visibility[view]?.shownBy?.ended ?? 0) - violation.call.ended;
  const when = `${Math.round(delayMs)} ms later${cameAfterAnotherWrite(violation) ? ', after another write' : ''}`;
  const commit = `In ${write}, commit the change before you reply. Do not put it in a queue.`;
  const readCurrent = `In ${read}, read the current data. If you use a cache, clear it on every write, including ${write}.`;
  const [problem, fix] =
    suspects.length > 1
      ? [`${write} returned success, but ${read} showed the change only ${when}.`, `${commit} ${readCurrent}`]
      : suspects[0] === view
        ? [`${read} is stale after ${write}: it showed the change only ${when}.`, readCurrent]
        : [`${write} returned success too early: ${read} showed the change only ${when}.`, commit];
  assessment.staleRead = { problem, fix, delayMs };
}

/** The write has been missing for much longer than the late writes of its kind were. */
function outlastsDelay(violation: Violation, late: Assessment[]): boolean {
  const { shownBy, missedAgainBy } = violation.write?.visibility[viewOf(violation)] ?? {};
  if (shownBy || !missedAgainBy || otherReadOf(violation).shownBy) return false;
  if (late.some((each) => cameAfterAnotherWrite(each.violation))) return false;
  const longestDelay = Math.max(...late.map(({ staleRead }) => staleRead?.delayMs ?? 0));
  return missedAgainBy.started - violation.call.ended > MUCH_LONGER * longestDelay;
}

/** The read showed a later write to this room while it still missed this one. So it was not stale: this write is lost. */
function isOvertaken(violation: Violation): boolean {
  const { write, call } = violation;
  const view = viewOf(violation);
  const { shownBy, missedAgainBy } = write?.visibility[view] ?? {};
  if (!write || shownBy || !missedAgainBy || otherReadOf(violation).shownBy) return false;
  return write.room.history.some(({ call: later, visibility }) => {
    const read = visibility[view]?.shownBy;
    return later.started > call.ended && !!read && read.started <= missedAgainBy.started;
  });
}

export const lateChange: Principle = (assessments) => {
  const late = assessments.filter(({ violation }) => violation.isLate);
  const byWrite = groupBy(late, ({ violation }) => violation.call.name);
  const bothReadsAreLate = late.some(({ violation }) => otherReadOf(violation).missedBy);
  for (const group of byWrite.values()) {
    const violations = group.map(({ violation }) => violation);
    for (const assessment of group) {
      assessment.suspects = suspectsFor(viewOf(assessment.violation), violations, byWrite.size > 1);
      assessment.family = bothReadsAreLate ? 'late reads' : `late ${viewOf(assessment.violation)}`;
      describe(assessment);
    }
  }
  for (const assessment of assessments) {
    const { violation } = assessment;
    const view = viewOf(violation);
    const shownBy = violation.write?.visibility[view]?.shownBy;
    if (!isMissing(violation) || isOvertaken(violation)) continue;
    // The run may have ended before this write could appear. Then an earlier, late write of its kind explains it.
    const sameKind = byWrite.get(violation.call.name) ?? [];
    const isLostInBothReads = !shownBy && !bothReadsAreLate && otherReadOf(violation).missedBy;
    const cause =
      sameKind.find((each) => each.violation.write === violation.write) ??
      sameKind.find((each) => viewOf(each.violation) === view);
    if (!isLostInBothReads && !outlastsDelay(violation, sameKind)) explain(assessment, cause);
  }
};
