// How long the checker waits for a write that a read did not show, before it reports the write as lost.
import { setTimeout as sleep } from 'node:timers/promises';
import type { Change } from '../ledger/room.js';

export const LATE_READ_MS = 2000;
const FIRST_PAUSE_MS = 25;
const LONGEST_PAUSE_MS = 400;
/** All the waits of one run together may last this many times the wait for one write. */
const WAITS_IN_A_RUN = 30;

export class LateReads {
  private timeLeft: number;
  private readonly awaited = new WeakSet<Change>();
  /** The kinds of write for which a wait has failed. So a PMS that loses every payment causes only one wait. */
  private readonly failedKinds = new Set<string>();

  constructor(private readonly waitMs = LATE_READ_MS) {
    this.timeLeft = WAITS_IN_A_RUN * waitMs;
  }

  /** Returns the overdue writes that the checker has not waited for yet. Each write is returned only once. */
  select(overdue: Change[]): Change[] {
    const fresh = overdue.filter((change) => !this.awaited.has(change));
    for (const change of fresh) this.awaited.add(change);
    return fresh;
  }

  /** Pauses and reads again, until `isShown` or until the time is over. `kind` names what it waits for. */
  async wait(kind: string, isShown: () => boolean, readAgain: () => Promise<unknown>): Promise<void> {
    if (this.failedKinds.has(kind)) return;
    let waited = 0;
    for (let pause = FIRST_PAUSE_MS; !isShown(); pause = Math.min(2 * pause, LONGEST_PAUSE_MS)) {
      const next = Math.min(pause, this.waitMs - waited, this.timeLeft);
      if (next <= 0) return void this.failedKinds.add(kind);
      await sleep(next);
      waited += next;
      this.timeLeft -= next;
      await readAgain();
    }
  }
}
