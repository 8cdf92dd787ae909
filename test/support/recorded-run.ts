import { Analyzer } from '../../src/conformance/analyzer.js';
import { kioskOn } from '../../src/conformance/visits/kiosk.js';
import { CheckPlan } from '../../src/conformance/visits/plan.js';
import { VisitRunner } from '../../src/conformance/visits/runner.js';
import { RequestSender } from '../../src/conformance/visits/sender.js';
import { Connection } from '../../src/kiosk/connection.js';
import { CODES } from './proxy.js';

/** Runs the visits of a check, and gives the exchanges with their tags and without redaction. */
export async function recordRun(url, codes = {}) {
  const options = { url, apiKey: 'key', ...CODES, ...codes };
  const [connection, analyzer] = [new Connection(options), new Analyzer({ slowMs: 600_000 })];
  const sender = new RequestSender(connection, {});
  const kiosk = kioskOn(sender, analyzer.ledger, (exchanges) => analyzer.analyze(exchanges), { lateReadMs: 0 });
  await new CheckPlan(new VisitRunner(kiosk, analyzer.errors, () => undefined), options).run();
  await connection.close();
  return { analyzer, exchanges: sender.transcript };
}
