import { inLedgerOrder } from '../call-order.js';
import { spanOf } from '../ledger/call.js';
import type { JudgingOptions } from '../options.js';
import type { CheckResult } from '../reports/report.js';
import { rules as clockRules } from '../rules/clock.js';
import { ruleList } from '../rules/index.js';
import { selectionOf } from '../selection.js';
import { type Har, readCapture } from './har-file.js';
import { trafficReport } from './report.js';
import { TrafficAnalyzer } from './traffic-analyzer.js';

export interface TrafficOptions extends JudgingOptions {
  /** The PMS's base URL, where a capture has several. Default: the one with the most kiosk calls. */
  url?: string;
}

/** Checks the kiosk calls in a HAR file. Rejects if the file is not a HAR file, has no kiosk call, or is too large. */
export async function judgeTraffic(har: Har, options: TrafficOptions = {}): Promise<CheckResult> {
  const selection = await selectionOf(options);
  const { url, exchanges, notes, lacksClock } = await readCapture(har, options.url);
  const rules = ruleList.filter((rule) => !lacksClock || rule !== clockRules.plausible);
  if (lacksClock)
    notes.push(
      "The PMS's time of day was not judged: the capture has no real start time and no Date header for DateTime.",
    );
  const traffic = new TrafficAnalyzer({ ...selection, rules });
  let [started, ended] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
  for (const { exchange, raced } of inLedgerOrder(exchanges)) {
    const [from, to] = spanOf(exchange);
    [started, ended] = [Math.min(started, from), Math.max(ended, to)];
    traffic.analyze(exchange, raced);
  }
  const report = trafficReport(traffic, { url, started, ended }, options);
  report.notes.push(...notes);
  return report;
}
