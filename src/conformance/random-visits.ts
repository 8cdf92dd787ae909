// The deep part of a run: first the listed visits, then seeded random visits for other sequences.
// If a random visit shows a new fault, it is shrunk to the shortest sequence that still shows it.
import fc from 'fast-check';
import type { Analyzer } from './analyzer.js';
import type { Finding, Symptom } from './diagnosis/finding.js';
import type { Recorded } from './ledger/call.js';
import type { Room } from './ledger/room.js';
import { symptomsOf } from './reports/symptoms.js';
import { unlessBlocked } from './visits/blocked.js';
import {
  type ActionName,
  actions,
  actionsFor,
  changesState,
  runAction,
  runActionsAtOnce,
} from './visits/deep/actions.js';
import { deepVisits } from './visits/deep/index.js';
import { inRoom, isReusable, type TestRooms } from './visits/deep/test-rooms.js';
import type { Kiosk } from './visits/kiosk.js';
import type { VisitRunner } from './visits/runner.js';
import type { RequestSender } from './visits/sender.js';
import { readBack } from './visits/steps/read-back.js';

const VISITS = 6;
const MOST_ACTIONS = 14;
/** Each attempt to shrink may sell a room. */
const MOST_SHRINKS = 60;

/** An action, its variant, and an optional second action that is sent at the same time. */
type Step = [action: number, variant: number, concurrent: number | null];

const visits = fc.array(
  fc.tuple(
    fc.nat(62),
    fc.nat(17),
    fc.oneof({ arbitrary: fc.constant(null), weight: 5 }, { arbitrary: fc.nat(62), weight: 1 }),
  ),
  { minLength: 1, maxLength: MOST_ACTIONS, size: 'max' },
);

/** Drops one step or one side of a race at a time. fast-check's own shrinking would spend its tries on the numbers. */
async function shrink(found: Step[], shows: (steps: Step[]) => Promise<boolean>): Promise<void> {
  let [steps, tries, shrunk] = [found, 0, true];
  while (shrunk) {
    shrunk = false;
    for (const [index, [action, variant, concurrent]] of [...steps.entries()].reverse()) {
      const simpler: Step[][] =
        concurrent === null ? [[]] : [[], [[action, variant, null]], [[concurrent, variant + 1, null]]];
      for (const candidate of simpler.map((instead) => steps.toSpliced(index, 1, ...instead))) {
        if (++tries > MOST_SHRINKS) return;
        if (candidate.length === 0 || !(await shows(candidate))) continue;
        [steps, shrunk] = [candidate, true];
        break;
      }
    }
  }
}

async function runSteps(kiosk: Kiosk, room: Room, reusable: boolean, steps: Step[]): Promise<void> {
  const names = actionsFor(kiosk, room, reusable);
  const named = (index: number): ActionName => names[index % names.length] ?? 'addPayment';
  for (const [action, variant, concurrent] of steps) {
    // The order of concurrent writes is unknown: a check-in and a cancel, or an extension and an extra per night.
    if (concurrent === null || changesState(named(concurrent))) await runAction(kiosk, room, named(action), variant);
    else
      await runActionsAtOnce(kiosk, [
        [room, named(action), variant],
        [room, named(concurrent), variant + 1],
      ]);
  }
}

interface Exploring {
  kiosk: Kiosk;
  testRooms: TestRooms;
  analyzer: Analyzer;
  /** The result: by the key of a finding, the shortest sequence of requests that showed it. */
  shortestSequences: Map<string, Recorded[]>;
  transcript: Recorded[];
  seed: number;
}

/** New evidence can split a finding, so this counts the violations of all findings on the same operations. */
const countLike = (target: Finding, findings: Finding[]): number =>
  findings
    .filter(({ operations }) => operations.join() === target.operations.join())
    .flatMap(symptomsOf)
    .reduce((total, { count }) => total + count, 0);

/** Later evidence can regroup a finding under another key. Then its first violation identifies it. */
function findAgain(earlier: Finding, findings: Finding[]): Finding | undefined {
  const isSameViolation = ({ rule, exchange }: Symptom): boolean =>
    rule === earlier.rule && exchange === earlier.exchange;
  return (
    findings.find(({ key }) => key === earlier.key) ??
    findings.find((finding) => symptomsOf(finding).some(isSameViolation))
  );
}

/** `withRoom` runs one visit on a room. Each visit starts from the same state, as far as that is possible. */
async function search(
  { kiosk, testRooms, analyzer, shortestSequences, transcript, seed }: Exploring,
  withRoom: (work: (room: Room) => Promise<void>) => Promise<void>,
): Promise<void> {
  const earlierKeys = new Set(analyzer.diagnose().map(({ key }) => key));
  const earlierRequests = transcript.length;
  // An old finding that was regrouped has a new key, but it started before this search.
  const isNew = ({ key, exchange, readBack = exchange }: Finding): boolean =>
    !earlierKeys.has(key) && readBack.number > earlierRequests;
  let target: Finding | undefined;
  const shows = async (steps: Step[]): Promise<boolean> => {
    const countBefore = target ? countLike(target, analyzer.diagnose()) : 0;
    const from = transcript.length;
    let until = from;
    await withRoom(async (room) => {
      await unlessBlocked(() => runSteps(kiosk, room, isReusable(testRooms, room), steps));
      until = transcript.length;
    });
    const findings = analyzer.diagnose();
    const found = target ? findAgain(target, findings) : findings.find(isNew);
    if (!found) return false;
    const earlierSequence = target && shortestSequences.get(target.key);
    if (earlierSequence) shortestSequences.set(found.key, earlierSequence);
    target = found;
    if (countLike(found, findings) <= countBefore) return false;
    const sent = transcript.slice(from, until);
    const lastShowing = sent.findLast(({ operation }) => operation === (found.readBack ?? found.exchange).operation);
    shortestSequences.set(
      found.key,
      sent.filter(
        (each) => each.request.method !== 'GET' || each.operation === 'bookingFormId' || each === lastShowing,
      ),
    );
    return true;
  };
  for (const steps of fc.sample(visits, { seed, numRuns: VISITS, unbiased: true }))
    if (await shows(steps)) return shrink(steps, shows);
}

async function explore(exploring: Exploring): Promise<void> {
  const { kiosk, testRooms } = exploring;
  await unlessBlocked(() => search(exploring, (work) => inRoom(kiosk, testRooms, work)));
  // Only an existing booking, not a walk-in, can be checked in and cancelled repeatedly.
  const booked = testRooms.reusable ?? testRooms.group.at(-1);
  if (booked)
    await search(exploring, async (work) => {
      await readBack(kiosk, booked);
      await work(booked);
      if (booked.state !== 'due') await runAction(kiosk, booked, 'cancelCheckIn', 0);
    });
}

export async function runDeepVisits(
  runner: VisitRunner,
  sender: RequestSender,
  budget: RequestSender['budget'],
  rest: Omit<Exploring, 'kiosk' | 'transcript'>,
): Promise<void> {
  const [names, exploring] = [
    Object.keys(actions) as ActionName[],
    { ...rest, kiosk: runner.kiosk, transcript: sender.transcript },
  ];
  [runner.deep, sender.budget] = [true, budget];
  await runner.visit(
    [...deepVisits, { title: 'Run random visits', operations: names, run: () => explore(exploring) }],
    rest.testRooms,
  );
  [runner.deep, sender.budget] = [false, undefined];
}
