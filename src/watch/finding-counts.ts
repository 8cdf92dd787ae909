// Counts the calls that show each finding, so that a repeated finding is shown in full only once.
import { Recent } from '../conformance/ledger/recent.js';
import type { Occurrence } from '../conformance/traffic/traffic-analyzer.js';

const MAX_FINDINGS = 5000;

export interface CountedOccurrence extends Occurrence {
  /** The same for each occurrence of one finding. Unlike the finding's key, it contains no data from the PMS. */
  id: number;
  /** The number of calls that have shown the finding, including this call. */
  calls: number;
}

export class FindingCounts {
  private readonly counts = new Recent<string, { id: number; calls: number }>(MAX_FINDINGS);
  private lastId = 0;

  add(occurrence: Occurrence): CountedOccurrence {
    const key = `${occurrence.side} ${occurrence.finding.key}`;
    const earlier = this.counts.get(key) ?? { id: ++this.lastId, calls: 0 };
    const count = { id: earlier.id, calls: earlier.calls + 1 };
    this.counts.set(key, count);
    return { ...occurrence, ...count };
  }
}
