// The jury sits in a thread of its own, so that neither its slowness nor its crash can touch the traffic.
import { Worker } from 'node:worker_threads';
import { packageFile } from '../setup/package.js';
import type { AnalysisSetup, AnalysisWorker } from './analysis-worker.js';

/** Under a larger limit, V8 lets garbage pile up for longer. */
const HEAP_MIB = 768;

export function juryApart(setup: AnalysisSetup): AnalysisWorker & { close(): Promise<unknown> } {
  const thread = new Worker(packageFile('dist/analysis-thread.js'), {
    workerData: setup,
    resourceLimits: { maxOldGenerationSizeMb: HEAP_MIB },
  });
  const asked = new Map<number, (result: unknown, error?: unknown) => void>();
  let count = 0;
  let crash: unknown;
  thread.on('message', ([id, result, error]: [number, unknown, unknown]) => asked.get(id)?.(result, error));
  thread.on('error', (error) => {
    crash = error;
    for (const answer of asked.values()) answer(undefined, error);
  });
  const asking =
    <T>(method: keyof AnalysisWorker) =>
    (...values: unknown[]): Promise<T> =>
      new Promise((resolve, reject) => {
        if (crash) throw crash;
        const id = ++count;
        asked.set(id, (result, error) => asked.delete(id) && (error ? reject(error) : resolve(result as T)));
        thread.postMessage([id, method, values]);
      });
  return {
    analyze: asking('analyze'),
    callsAfter: asking('callsAfter'),
    report: asking('report'),
    close: () => thread.terminate(),
  };
}
