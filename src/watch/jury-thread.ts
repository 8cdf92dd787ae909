// The program of the thread that judges.
import { parentPort, workerData } from 'node:worker_threads';
import { type Jury, openJury } from './jury.js';

const jury = await openJury(workerData);

parentPort?.on('message', ([id, method, values]: [number, keyof Jury, unknown[]]) => {
  Reflect.apply(jury[method], jury, values).then(
    (result: unknown) => parentPort?.postMessage([id, result]),
    (error: unknown) => parentPort?.postMessage([id, undefined, error]),
  );
});
