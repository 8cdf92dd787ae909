// Turns the defects that the reader recorded on a call into the outcomes of a rule.
import { operations } from '../../../../contract/operations/index.js';
import type { Call } from '../../ledger/call.js';
import type { Defect, DefectKind, Mistakes } from '../../ledger/defects.js';
import { type Outcome, PASS, violation } from '../outcome.js';

/** How one mistake is reported. In each text, `{operation}` and `{field}` are replaced with their names. */
interface Wording {
  problem: string;
  /** Set it only if the defect proves it. */
  cause?: string;
  fix?: string;
  /** Defects with the same variant are one finding. Default: the mistake, in all fields and operations. */
  variant?: string;
}

export type Wordings<K extends DefectKind> = Record<Mistakes[K], Wording>;

export function outcomesOf<K extends DefectKind>(call: Call, kind: K, wordings: Wordings<K>): Outcome[] {
  if (!call.inspected.has(kind)) return [];
  const defects = call.defects.filter((defect): defect is Defect<K> => defect.kind === kind);
  if (defects.length === 0) return [PASS];
  return defects.map(({ mistake, field, path, expected, actual }) => {
    const { problem, cause, fix, variant = mistake } = wordings[mistake];
    const fill = (text: string): string =>
      text.replaceAll('{operation}', operations[call.name].title).replaceAll('{field}', field);
    return violation({
      path,
      expected,
      actual,
      problem: fill(problem),
      cause: cause && fill(cause),
      fix: fix && fill(fix),
      variant: fill(variant),
    });
  });
}
