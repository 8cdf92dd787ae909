// Asks the analysis for its report at intervals. If the analysis fails, the latest report is still there.
import { addInternalErrors } from '../conformance/reports/internal-errors.js';
import type { CheckResult } from '../conformance/reports/report.js';
import { noVerdict } from '../conformance/reports/verdict.js';
import { version } from '../setup/package.js';
import { counted } from '../text/escape.js';
import type { AnalysisWorker } from './analysis-worker.js';

const INTERVAL_MS = 2000;
const MAX_PAUSE_MS = 30_000;
/** The pause is at least this many times as long as the last report took, so that large reports cost little time. */
const PAUSE_FACTOR = 20;
const STILL_RUNNING = 'watch was still running when it wrote this report. Later calls are not in it.';

/** Receives the reports of a running watch. */
export interface ReportSaver {
  /** If false, a report has only the exchanges that its findings cite. */
  needsAllExchanges: boolean;
  save(report: CheckResult): Promise<void>;
}

/** An error's message can quote a reply, and only the analysis can redact it. */
const reasonOf = (error: unknown): string =>
  (error as NodeJS.ErrnoException | undefined)?.code === 'ERR_WORKER_OUT_OF_MEMORY'
    ? 'it ran out of memory'
    : 'it failed';

export class LatestReport {
  private latest: CheckResult;
  private failure: string | undefined;
  private forwarded = 0;
  private forwardedAtSave: number | undefined;
  private timer: NodeJS.Timeout | undefined;
  private saving: Promise<void> | undefined;
  private isStopped = false;

  constructor(
    private readonly worker: AnalysisWorker,
    private readonly url: string,
    private readonly print: (lines: string) => void,
    private readonly saver?: ReportSaver,
  ) {
    this.latest = {
      ...noVerdict(),
      url,
      version,
      startedAt: new Date().toISOString(),
      milliseconds: 0,
      requests: 0,
      strict: false,
      depth: 'traffic',
      leftBehind: [],
      transcript: [],
    };
  }

  /** The first report is saved at once, so that it replaces the files of an earlier run. */
  start(): void {
    if (this.saver) this.saving = this.saveAndRepeat(this.saver);
  }

  countForwarded(calls: number): void {
    this.forwarded += calls;
  }

  noteFailure(error: unknown): void {
    if (this.failure) return;
    this.failure = reasonOf(error);
    this.forwardedAtSave = undefined;
    this.print(
      `The analysis stopped, because ${this.failure}. watch still forwards calls. Restart watch to judge them again.\n`,
    );
  }

  /** Ends the intervals, and gives the final report. */
  async stop(): Promise<CheckResult> {
    this.isStopped = true;
    clearTimeout(this.timer);
    await this.saving;
    return this.current(true);
  }

  private async saveAndRepeat(saver: ReportSaver): Promise<void> {
    const started = performance.now();
    // A report with no calls is slow only because the thread is starting.
    const factor = this.forwarded > 0 ? PAUSE_FACTOR : 0;
    if (this.forwardedAtSave !== this.forwarded) {
      this.forwardedAtSave = this.forwarded;
      const report = await this.current(saver.needsAllExchanges);
      report.notes.push(STILL_RUNNING);
      await saver.save(report);
    }
    if (this.isStopped) return;
    const pause = Math.max(INTERVAL_MS, factor * (performance.now() - started));
    this.timer = setTimeout(
      () => {
        this.saving = this.saveAndRepeat(saver);
      },
      Math.min(pause, MAX_PAUSE_MS),
    );
  }

  private async current(allExchanges: boolean): Promise<CheckResult> {
    try {
      this.latest = await this.worker.report(this.url, allExchanges);
    } catch (error) {
      this.noteFailure(error);
    }
    const report = { ...this.latest, notes: [...this.latest.notes] };
    if (this.failure)
      addInternalErrors(report, [
        `Internal error in the analysis: ${this.failure}. watch forwarded ${counted(this.forwarded, 'call')}, and this report covers ${report.requests} of them.`,
      ]);
    return report;
  }
}
