// What the HAR reader repaired or could not decide, for the notes of the report.
import { counted } from '../../text/escape.js';

const texts = {
  query: ['Repaired', 'the parameters were only in queryString, so they were added to the URL'],
  latin1: ['Repaired', 'the capture tool read a UTF-8 body as Latin-1'],
  base64: ['Repaired', 'a body was marked as base64, but it was plain text'],
  blocked: ['Repaired', "the time included a wait in the client's queue (timings.blocked), which was subtracted"],
  order: ['Repaired', 'the start time was missing, shared or too coarse, so the order of the file was used'],
  charset: [
    'Could not repair',
    'a body looks like UTF-8 read as Latin-1, and no size shows whether the sender or the capture tool did that',
  ],
} as const;

export type Flaw = keyof typeof texts;

export class CaptureFlaws {
  private readonly entries = new Map<Flaw, Set<object>>();

  add(flaw: Flaw, entry: object): void {
    this.entries.set(flaw, (this.entries.get(flaw) ?? new Set()).add(entry));
  }

  notes(): string[] {
    return [...this.entries].map(([flaw, { size }]) => {
      const [result, cause] = texts[flaw];
      return `${result} ${counted(size, 'call')} in the capture: ${cause}.`;
    });
  }
}
