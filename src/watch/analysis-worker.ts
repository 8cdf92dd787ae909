// What watch does with a relayed call: it analyzes the call, keeps it for the page, and describes it for the terminal.
import picocolors from 'picocolors';
import type { JudgingOptions } from '../conformance/options.js';
import type { CheckResult } from '../conformance/reports/report.js';
import { selectionOf } from '../conformance/selection.js';
import { trafficReport } from '../conformance/traffic/report.js';
import { TrafficAnalyzer } from '../conformance/traffic/traffic-analyzer.js';
import type { WatchedCalls } from '../console/messages.js';
import { analyzeCall } from './call-analysis.js';
import { CallLog } from './call-log.js';
import { FindingCounts } from './finding-counts.js';
import { liveLines } from './live-lines.js';
import type { RelayedCall } from './recorder.js';

export interface AnalysisSetup extends JudgingOptions {
  secrets: string[];
  curlWords: string[];
  coloured: boolean;
}

export interface AnalysisWorker {
  /** Gives the lines for the terminal. `missed` is the number of earlier calls that were dropped without analysis. */
  analyze(batch: RelayedCall[], missed: number): Promise<string>;
  callsAfter(number: number): Promise<WatchedCalls>;
  /** Without `allExchanges`, the report has only the exchanges that its findings cite. */
  report(url: string, allExchanges: boolean): Promise<CheckResult>;
}

export async function openAnalysisWorker(setup: AnalysisSetup): Promise<AnalysisWorker> {
  const traffic = new TrafficAnalyzer(await selectionOf(setup), setup.secrets, setup.curlWords);
  const [callLog, colours, started] = [new CallLog(traffic), picocolors.createColors(setup.coloured), Date.now()];
  const counts = new FindingCounts();
  return {
    async analyze(batch, missed) {
      if (missed > 0) traffic.miss(missed, 'the calls arrived faster than watch could check them');
      const lines = batch.map((call) => {
        const analysis = analyzeCall(call, traffic, counts);
        callLog.add(analysis, call.client);
        return liveLines(colours, analysis, traffic);
      });
      return lines.join('');
    },
    callsAfter: async (number) => callLog.after(number),
    report: async (url, allExchanges) =>
      trafficReport(traffic, { url, started, ended: Date.now() }, setup, allExchanges),
  };
}
