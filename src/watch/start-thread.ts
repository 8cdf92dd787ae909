// The analysis runs in its own thread. If it is slow or crashes, the relay still works.
import { Worker } from 'node:worker_threads';
import { packageFile } from '../setup/package.js';
import type { AnalysisSetup, AnalysisWorker } from './analysis-worker.js';

/** With a larger limit, V8 collects garbage later and uses more memory. */
const HEAP_MIB = 768;

export function startAnalysisThread(setup: AnalysisSetup): AnalysisWorker & { close(): Promise<unknown> } {
  const thread = new Worker(packageFile('dist/analysis-thread.js'), {
    workerData: setup,
    resourceLimits: { maxOldGenerationSizeMb: HEAP_MIB },
  });
  const pending = new Map<number, (result: unknown, error?: unknown) => void>();
  let count = 0;
  let crash: unknown;
  thread.on('message', ([id, result, error]: [number, unknown, unknown]) => pending.get(id)?.(result, error));
  const fail = (error: unknown): void => {
    crash ??= error;
    for (const settle of pending.values()) settle(undefined, crash);
  };
  thread.on('error', fail);
  thread.on('exit', () => fail(new Error('The analysis thread has ended.')));
  const remoteMethod =
    <T>(method: keyof AnalysisWorker) =>
    (...values: unknown[]): Promise<T> =>
      new Promise((resolve, reject) => {
        if (crash) throw crash;
        const id = ++count;
        pending.set(id, (result, error) => pending.delete(id) && (error ? reject(error) : resolve(result as T)));
        thread.postMessage([id, method, values]);
      });
  return {
    analyze: remoteMethod('analyze'),
    callsAfter: remoteMethod('callsAfter'),
    report: remoteMethod('report'),
    close: () => thread.terminate(),
  };
}
