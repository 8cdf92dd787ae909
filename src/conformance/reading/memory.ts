import { Recent } from '../ledger/recent.js';

const MOST_WRONG_VALUES = 1000;

/** What earlier exchanges showed about how this PMS writes its replies. */
export class ReaderMemory {
  /** The positive returnCode that this PMS uses for success, if it uses one. */
  successCode: number | undefined;
  /** Fields in which a wrong value can look valid. For example, 20270308 is a real date in yyyyddMM too. */
  readonly ambiguousFields = new Set<string>();
  private readonly wrongValues = new Recent<string, true>(MOST_WRONG_VALUES);

  addWrongKioskValue(field: string, value: unknown): void {
    if (typeof value !== 'object') this.wrongValues.set(`${field} ${value}`, true);
  }

  isWrongKioskValue(field: string, value: unknown): boolean {
    return this.wrongValues.size > 0 && typeof value !== 'object' && this.wrongValues.has(`${field} ${value}`);
  }
}
