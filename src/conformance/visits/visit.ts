import type { OperationName } from '../../../contract/operations/index.js';
import type { Kiosk } from './kiosk.js';

/** One scenario of the checker. It sends requests and reads the ledger. It does not decide what is a fault. */
export interface Visit<On> {
  title: string;
  /** The operations that it tests. The visit is skipped if the PMS does not have the module of the first one. */
  operations: OperationName[];
  run(kiosk: Kiosk, on: On): Promise<unknown>;
}
