// All that watch does with a call once it has passed: judge it, keep it for the page, and put it in words.
import picocolors from 'picocolors';
import type { JudgingOptions } from '../conformance/options.js';
import type { CheckResult } from '../conformance/reports/report.js';
import { selectionOf } from '../conformance/selection.js';
import { trafficReport } from '../conformance/traffic/report.js';
import { TrafficAnalyzer } from '../conformance/traffic/traffic-analyzer.js';
import type { WatchedCalls } from '../console/messages.js';
import { Journal } from './journal.js';
import { liveLines } from './live-lines.js';
import type { Passed } from './recorder.js';

export interface AnalysisSetup extends JudgingOptions {
  secrets: string[];
  curlWords: string[];
  coloured: boolean;
}

export interface AnalysisWorker {
  /** Gives the lines for the terminal. `missed` calls came before these, and could not be passed on. */
  analyze(batch: Passed[], missed: number): Promise<string>;
  callsAfter(number: number): Promise<WatchedCalls>;
  report(url: string): Promise<CheckResult>;
}

export async function openAnalysisWorker(setup: AnalysisSetup): Promise<AnalysisWorker> {
  const traffic = new TrafficAnalyzer(await selectionOf(setup), setup.secrets, setup.curlWords);
  const [journal, colours, started] = [new Journal(traffic), picocolors.createColors(setup.coloured), Date.now()];
  return {
    async analyze(batch, missed) {
      if (missed > 0) traffic.miss(missed, 'they came faster than they could be judged');
      const lines = batch.map(({ exchange, raced, client }) => {
        const analysis = traffic.analyze(exchange, raced);
        journal.add(analysis, client);
        return liveLines(colours, analysis, traffic);
      });
      return lines.join('');
    },
    callsAfter: async (number) => journal.after(number),
    report: async (url) => trafficReport(traffic, { url, started, ended: Date.now() }, setup),
  };
}
