// Runs a relay between a kiosk and a PMS. The page has its own port, so that it hides no path of the PMS.
import type { Server } from 'node:http';
import { Refusal } from '../../contract/refusal.js';
import type { CheckResult } from '../conformance/reports/report.js';
import { consoleRoutes } from '../console/routes.js';
import { baseUrlOf, type ConnectionOptions, parseBaseUrl } from '../kiosk/connection.js';
import { MAX_HEADER_BYTES } from '../kiosk/headers.js';
import { proxyFor } from '../kiosk/proxy.js';
import { type ListenOptions, listen, listenBare } from '../server/listen.js';
import { SetupError } from '../setup/errors.js';
import { isLoopback } from '../setup/hosts.js';
import type { AnalysisWorker } from './analysis-worker.js';
import { basePathOf } from './base-path.js';
import { allowHalfClose } from './half-close.js';
import { handleInvalidRequests, type RejectedRequest } from './invalid-requests.js';
import { LatestReport, type ReportSaver } from './latest-report.js';
import { Recorder } from './recorder.js';
import { relayTo } from './relay.js';

/** How long open calls get to finish when watch stops. */
const GRACE_MS = 2000;
/** How long a kiosk may take to send one request. */
const REQUEST_MS = 300_000;

export interface WatchOptions {
  target: Omit<ConnectionOptions, 'apiKey'>;
  listening: ListenOptions;
  consolePort: number;
  adminKey: string;
  worker: AnalysisWorker;
  print(lines: string): void;
  saver?: ReportSaver;
}

export interface Watch {
  /** The address to configure in the kiosk. */
  url: string;
  target: string;
  consoleUrl: string;
  stop(): Promise<CheckResult>;
}

export async function startWatch(options: WatchOptions): Promise<Watch> {
  const { target, listening, adminKey, worker, print } = options;
  const { headers = {}, tls = {}, timeoutMs = 15_000 } = target;
  const url = parseBaseUrl(target.url);
  const baseUrl = baseUrlOf(url);
  if (isLoopback(url.hostname) && Number(url.port) === (listening.port || -1) && url.hostname !== '[::1]')
    throw new SetupError(`--port ${url.port} is the port of the PMS. Choose another port.`);
  const route = { url, proxy: proxyFor(url), tls, headers };
  const report = new LatestReport(worker, baseUrl, print, options.saver);
  const recorder = new Recorder(route, timeoutMs, (batch, missed) => {
    report.countForwarded(batch.length + missed);
    return worker.analyze(batch, missed).then(print, (error: unknown) => report.noteFailure(error));
  });
  const reject = (request: RejectedRequest): void => recorder.rejected(request);
  const relay = relayTo(route, (incoming, path) => recorder.observe(incoming, path), reject);
  const configure = (server: Server): void => {
    Object.assign(server, { maxHeaderSize: MAX_HEADER_BYTES });
    allowHalfClose(server, REQUEST_MS);
    handleInvalidRequests(server, reject);
  };
  const server = await listenBare(listening, async () => relay.handle, {
    requestMs: REQUEST_MS,
    relays: true,
    configure,
  });
  const page = await listen({ ...listening, port: options.consolePort }, async () => [
    consoleRoutes({ basePath: '', adminKey, target: baseUrl, watched: worker.callsAfter }),
    () => Promise.reject(new Refusal('notFound', 'The page is at /console/')),
  ]).catch(async (error: unknown) => {
    await server.close();
    throw error;
  });
  report.start();
  return {
    url: server.origin + basePathOf(url),
    target: baseUrl,
    consoleUrl: page.origin,
    async stop() {
      await Promise.all([server.close(GRACE_MS), page.close(GRACE_MS)]);
      await recorder.flush();
      relay.close();
      return report.stop();
    },
  };
}
