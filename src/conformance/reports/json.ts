// The report as JSON.
import type { Report } from './report.js';

/** Leaves out the exchanges. The HAR file has them. */
export function jsonReport(report: Report): string {
  const fields = Object.keys(report).filter((key) => key !== 'transcript');
  return `${JSON.stringify(Object.fromEntries(fields.map((key) => [key, Reflect.get(report, key)])), null, 2)}\n`;
}
