// Analyzes one relayed call, and adds what the terminal and the page need to show it.
import { moduleTitles } from '../../contract/operation.js';
import { operations } from '../../contract/operations/index.js';
import type { Analysis, TrafficAnalyzer } from '../conformance/traffic/traffic-analyzer.js';
import type { CountedOccurrence, FindingCounts } from './finding-counts.js';
import type { RelayedCall } from './recorder.js';

export interface CallAnalysis extends Analysis {
  found: CountedOccurrence[];
  /** Set if the PMS does not have the operation and the guide allows that. It replaces the HTTP status. */
  notOffered: string | undefined;
}

function notOfferedIn({ call }: Analysis, { analyzer }: TrafficAnalyzer): string | undefined {
  if (call?.trouble !== 'missing') return undefined;
  const { module, optional } = operations[call.name];
  if (analyzer.ledger.capabilities.lacks(module)) return `no ${moduleTitles[module]} module (optional)`;
  return optional ? 'not offered (optional)' : undefined;
}

export function analyzeCall(call: RelayedCall, traffic: TrafficAnalyzer, counts: FindingCounts): CallAnalysis {
  const analysis = traffic.analyze(call.exchange, call.raced);
  const found = analysis.found.map((occurrence) => counts.add(occurrence));
  return { ...analysis, found, notOffered: notOfferedIn(analysis, traffic) };
}
