import type { OperationName } from '../../../contract/operations/index.js';
import type { Kiosk } from './kiosk.js';

/** Something that a guest does at the kiosk. It acts and reads the ledger, and judges nothing. */
export interface Visit<On> {
  title: string;
  /** Those that it puts to the test. It is left out if the first is in a module that the PMS lacks. */
  operations: OperationName[];
  run(kiosk: Kiosk, on: On): Promise<unknown>;
}
