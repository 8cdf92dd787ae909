// The entry point of the analysis thread.
import { parentPort, workerData } from 'node:worker_threads';
import { type AnalysisWorker, openAnalysisWorker } from './analysis-worker.js';

const worker = await openAnalysisWorker(workerData);

parentPort?.on('message', ([id, method, values]: [number, keyof AnalysisWorker, unknown[]]) => {
  Reflect.apply(worker[method], worker, values).then(
    (result: unknown) => parentPort?.postMessage([id, result]),
    (error: unknown) => parentPort?.postMessage([id, undefined, error]),
  );
});
