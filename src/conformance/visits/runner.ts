// Runs visits one after another. If a visit is blocked, the runner records the reason and continues.
import { type OperationName, operations } from '../../../contract/operations/index.js';
import type { InternalErrors } from '../internal-errors.js';
import { VisitBlocked } from './blocked.js';
import type { Kiosk } from './kiosk.js';
import type { Visit } from './visit.js';

/** An operation, or 'multi-room' for the rules that need a booking with several rooms. */
export type CoverageKey = OperationName | 'multi-room';

interface RunStep {
  /** The number of requests that were sent before this step. */
  after: number;
  /** This step runs if at least one operation from each list is selected. */
  needs: OperationName[][];
  deep: boolean;
}

export class VisitRunner {
  /** For each key, the latest reason why a visit was blocked. */
  readonly obstacles = new Map<CoverageKey, string>();
  /** The same, for the rules that only --deep tests. */
  readonly deepObstacles = new Map<CoverageKey, string>();
  /** The current visits have a room only because this operation is selected. */
  stage: OperationName | undefined;
  /** True while the --deep visits run. */
  deep = false;
  private readonly runSteps: RunStep[] = [];

  constructor(
    readonly kiosk: Kiosk,
    private readonly errors: InternalErrors,
    private readonly onEnd: (title: string, blocked: boolean) => void,
  ) {}

  covers(names: OperationName[]): boolean {
    return names.some(this.kiosk.tests);
  }

  /** The operations that a run must select, including `own`, to send the request with this number again. */
  leadingTo(number: number, own: OperationName[]): { names: OperationName[]; deep: boolean } {
    const { needs = [], deep = false } = this.runSteps.findLast(({ after }) => after < number) ?? {};
    const names = [...new Set(own)];
    for (const any of needs) if (!any.some((each) => names.includes(each))) names.push(...any.slice(0, 1));
    return { names, deep };
  }

  async visit<On>(visits: Visit<On>[], on: On, suffix = '', coverageKeys?: CoverageKey[]): Promise<void> {
    for (const { title, operations: names, run } of visits) {
      const [main = 'dateTime', ...others] = names;
      if (!this.covers(names) || !this.kiosk.ledger.capabilities.has(operations[main].module)) continue;
      const affected = coverageKeys ?? [main, ...others.filter((name) => !this.obstacles.has(name))];
      await this.step(title + suffix, affected, () => run(this.kiosk, on), names);
    }
  }

  async step<T>(
    title: string,
    coverageKeys: CoverageKey[],
    work: () => Promise<T>,
    names = coverageKeys,
  ): Promise<T | undefined> {
    const own = names.filter((name) => name !== 'multi-room');
    const needsDisposableRoom = operations[own[0] ?? 'dateTime'].module !== 'basic';
    this.runSteps.push({
      deep: this.deep,
      after: this.kiosk.sent(),
      needs: [own, this.stage && !needsDisposableRoom ? [this.stage] : []],
    });
    try {
      const result = await work();
      this.onEnd(title, false);
      return result;
    } catch (error) {
      if (!(error instanceof VisitBlocked)) this.errors.add(`the step "${title}"`, error);
      const reason = error instanceof VisitBlocked ? error.message : 'The checker had an internal error.';
      for (const coverageKey of this.deep ? own : coverageKeys)
        (this.deep ? this.deepObstacles : this.obstacles).set(coverageKey, reason);
      this.onEnd(title, true);
      return undefined;
    }
  }
}
