// All that watch does with a call once it has passed: judge it, keep it for the page, and put it in words.
import picocolors from 'picocolors';
import type { JudgingOptions } from '../conformance/options.js';
import type { CheckResult } from '../conformance/reports/report.js';
import { selectionOf } from '../conformance/selection.js';
import { trafficReport } from '../conformance/traffic/report.js';
import { Witness } from '../conformance/traffic/witness.js';
import type { WatchedCalls } from '../console/messages.js';
import { Journal } from './journal.js';
import { liveLines } from './live-lines.js';
import type { Passed } from './recorder.js';

export interface JurySetup extends JudgingOptions {
  secrets: string[];
  curlWords: string[];
  coloured: boolean;
}

export interface Jury {
  /** Gives the lines for the terminal. `missed` calls came before these, and could not be passed on. */
  hear(batch: Passed[], missed: number): Promise<string>;
  callsAfter(number: number): Promise<WatchedCalls>;
  report(url: string): Promise<CheckResult>;
}

export async function openJury(setup: JurySetup): Promise<Jury> {
  const witness = new Witness(await selectionOf(setup), setup.secrets, setup.curlWords);
  const [journal, colours, started] = [new Journal(witness), picocolors.createColors(setup.coloured), Date.now()];
  return {
    async hear(batch, missed) {
      if (missed > 0) witness.miss(missed, 'they came faster than they could be judged');
      const lines = batch.map(({ exchange, raced, client }) => {
        const heard = witness.hear(exchange, raced);
        journal.add(heard, client);
        return liveLines(colours, heard, witness);
      });
      return lines.join('');
    },
    callsAfter: async (number) => journal.after(number),
    report: async (url) => trafficReport(witness, { url, started, ended: Date.now() }, setup),
  };
}
