import { isBlanked } from '../../transcript/blanks.js';
import type { Recorded } from '../ledger/call.js';
import type { Defect, DefectKind } from '../ledger/defects.js';
import type { ReaderMemory } from './memory.js';
import { showValue } from './show-value.js';

/** What the reader collects for one call. */
export interface Inspection {
  readonly exchange: Recorded;
  readonly memory: ReaderMemory;
  readonly defects: Defect[];
  readonly inspected: Set<DefectKind>;
  readonly unreadable: Set<string>;
  /** While this is false, the reader only parses. It records no defect and remembers nothing. */
  isChecking: boolean;
}

export type DefectDetails<K extends DefectKind> = Pick<Defect<K>, 'mistake' | 'expected' | 'actual'> &
  Partial<Pick<Defect, 'field'>>;

/** The position of one field in one reply. Defects are recorded through it. */
export class ReplyField {
  constructor(
    readonly inspection: Inspection,
    /** The currency of the amounts at this position. */
    readonly currency: string,
    readonly path = '$',
    readonly name = '',
  ) {}

  child(name: string, currency = this.currency): ReplyField {
    return new ReplyField(this.inspection, currency, `${this.path}.${name}`, name);
  }

  item(index: number): ReplyField {
    return new ReplyField(this.inspection, this.currency, `${this.path}[${index}]`, this.name);
  }

  /** Returns `isValid`. If it is false, records the defect, once for each field name and mistake in a reply. */
  check<K extends DefectKind>(kind: K, isValid: boolean, describe: () => DefectDetails<K>): boolean {
    const { isChecking, inspected, defects } = this.inspection;
    if (!isChecking) return isValid;
    inspected.add(kind);
    if (isValid) return true;
    const defect = { kind, path: this.path, field: this.name, ...describe() };
    const isRepeat = defects.some(
      (other) => other.kind === kind && other.mistake === defect.mistake && other.field === defect.field,
    );
    if (!isRepeat) defects.push(defect);
    return false;
  }

  markInspected(kind: DefectKind): void {
    if (this.inspection.isChecking) this.inspection.inspected.add(kind);
  }

  markUnreadable(): void {
    this.inspection.unreadable.add(this.name);
  }

  /** From now on, no value of a field with this name is compared. */
  markAmbiguous(): void {
    if (this.inspection.isChecking) this.inspection.memory.ambiguousFields.add(this.name);
  }

  get isAmbiguous(): boolean {
    return this.inspection.memory.ambiguousFields.has(this.name);
  }

  /** True if the PMS did not choose this value: it repeats a kiosk's wrong value, or a capture tool blanked it. */
  isNotFromPms(value: unknown): boolean {
    const { memory, exchange } = this.inspection;
    return memory.isWrongKioskValue(this.name, value) || (exchange.captured === true && isBlanked(value));
  }

  show(value: unknown): string {
    return showValue(this, value);
  }
}
