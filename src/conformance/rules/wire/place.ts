import { isObject, quote } from '../../../../contract/json.js';
import { isBlanked } from '../../../transcript/blanks.js';
import { isPrivateField } from '../../../transcript/redact.js';
import type { Recorded } from '../../ledger/call.js';
import type { Evidence, Findings } from '../findings.js';
import type { Rule } from '../legacy-rule.js';

export type Complaint = Pick<Evidence, 'expected' | 'actual' | 'cause' | 'fix' | 'fault'>;

/** One spot in one reply. */
export class Place {
  constructor(
    readonly findings: Findings,
    readonly exchange: Recorded,
    /** Of the amounts here. */
    readonly currency: string,
    readonly path = '$',
    readonly name = '',
  ) {}

  field(name: string, currency = this.currency): Place {
    return new Place(this.findings, this.exchange, currency, `${this.path}.${name}`, name);
  }

  item(index: number): Place {
    return new Place(this.findings, this.exchange, this.currency, `${this.path}[${index}]`, this.name);
  }

  judge(rule: Rule, holds: boolean, complain: () => Complaint): boolean {
    return this.findings.judge(rule, holds, () => ({ exchange: this.exchange, path: this.path, ...complain() }));
  }

  /** The value is not the PMS's own: a capture has blanked it, or a kiosk sent it so. */
  isBlank(value: unknown): boolean {
    const { echoes, distrusted } = this.findings;
    if (echoes.size > 0 && typeof value !== 'object' && echoes.has(`${this.name} ${value}`)) return true;
    if (!this.exchange.captured || !isBlanked(value)) return false;
    distrusted.add(this.name);
    return true;
  }

  /** A value for a report. Of a guest's data only the form is shown: 99/99/9999. */
  show(value: unknown): string {
    if (Array.isArray(value)) return 'an array';
    if (isObject(value)) return 'an object';
    const isPrivate = isPrivateField(this.name) || /guest|holder/i.test(this.name) || /Holder\./.test(this.path);
    return isPrivate && value
      ? `a value of the form ${quote(value).replace(/\d/g, '9').replace(/\p{L}/gu, 'x')}`
      : quote(value);
  }
}
