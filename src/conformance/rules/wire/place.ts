import { isObject, quote } from '../../../../contract/json.js';
import type { Exchange } from '../../../transcript/exchange.js';
import { isPrivateField } from '../../../transcript/redact.js';
import type { Evidence, Findings } from '../findings.js';
import type { Rule } from '../rule.js';

export type Complaint = Pick<Evidence, 'expected' | 'actual' | 'cause' | 'fix' | 'fault'>;

/** One spot in one reply. */
export class Place {
  constructor(
    readonly findings: Findings,
    readonly exchange: Exchange,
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
