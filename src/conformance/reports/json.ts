import type { Report } from './report.js';

/** The exchanges are left to the HAR file. */
export function jsonReport(report: Report): string {
  const fields = Object.keys(report).filter((key) => key !== 'transcript');
  return `${JSON.stringify(Object.fromEntries(fields.map((key) => [key, Reflect.get(report, key)])), null, 2)}\n`;
}
