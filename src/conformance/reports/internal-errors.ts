// Adds the checker's own errors to a report.
import type { Report } from './report.js';

const NEXT = 'Report the internal error to the maintainers of roommatik-pms. It is not a fault of the PMS.';

/** Adds the errors to the report. A pass becomes incomplete. */
export function addInternalErrors(report: Report, errors: string[]): void {
  if (errors.length === 0) return;
  report.internalErrors = [...(report.internalErrors ?? []), ...errors];
  report.notes.push(...errors);
  if (report.verdict === 'fail') return;
  report.verdict = 'incomplete';
  report.next = NEXT;
  // JUnit shows a module's verdict, and not the report's.
  const others = report.modules.filter(({ module }) => module !== 'basic');
  const reasons = report.modules.find(({ module }) => module === 'basic')?.reasons ?? [];
  report.modules = [{ module: 'basic', verdict: 'incomplete', reasons: [...errors, ...reasons] }, ...others];
}
