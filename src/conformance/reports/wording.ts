// The text of a finding, which the terminal, JUnit and HTML reports share.
import { counted } from '../../text/escape.js';
import type { Result } from './report.js';

export const isKioskFinding = ({ rule }: Result): boolean => rule.startsWith('kiosk.');

export const KIOSK_TITLE = 'Findings about the kiosk. They do not count against the PMS';

export const UNDECIDED = 'The operations disagree, and nothing shows which one is wrong.';
const LIKELY = 'Only one read missed the write, so the write may only be late.';
const MAX_CONSEQUENCE_LINES = 5;

/** The operations that need the fix, as part of a sentence. */
export function namedOperations({ operation, operations = [], certainty }: Result): string {
  if (operations.length < 2) return operation;
  return `${operations.slice(0, -1).join(', ')} ${certainty === 'undecided' ? 'or' : 'and'} ${operations.at(-1)}`;
}

/** Says why a rule or an operation was not checked. `root` is the finding that caused it. */
export const consequenceLine = (root: Result): string =>
  `This is a consequence of ${root.rule} in ${namedOperations(root)}. Fix that first.`;

const listOf = (operations: string[]): string =>
  operations.length > 6 ? counted(operations.length, 'operation') : operations.join(', ');

function certaintyText(result: Result): string | undefined {
  if (result.certainty === 'undecided') return `Undecided: ${namedOperations(result)}. ${UNDECIDED}`;
  return result.certainty === 'likely' ? `Likely. ${LIKELY}` : undefined;
}

function consequencesText({ consequences = [] }: Result): string {
  const lines = consequences
    .slice(0, MAX_CONSEQUENCE_LINES)
    .map(({ rule, operations, count }) => `${rule} in ${listOf(operations)}${count > 1 ? `, ${count} times` : ''}`);
  const hidden = consequences.length - lines.length;
  return [...lines, ...(hidden > 0 ? [`and ${hidden} more`] : [])].join('\n');
}

export const problemOf = ({ problem, message }: Result): string => problem ?? message;

export interface Detail {
  label: string;
  text: string;
  /** code: one line of code. block: several lines whose layout matters. */
  form?: 'code' | 'block';
}

const present = (rows: [string, string | undefined, Detail['form']?][]): Detail[] =>
  rows.flatMap(([label, text, form]) => (text ? { label, text, form } : []));

/** What is wrong, why it matters and how to fix it. */
export function explanationOf(result: Result, { withRequirement = false } = {}): Detail[] {
  const { rule, section, requirement, path, delayMs, count = 1, operations = [] } = result;
  const where = result.certainty === 'undecided' ? '' : `, in ${listOf(operations)}`;
  return present([
    ['expected', result.expected],
    ['actual', result.actual],
    ['JSON path', path === '$' ? undefined : path, 'code'],
    [isKioskFinding(result) ? 'request' : 'reply', result.excerpt, 'block'],
    ['delay', delayMs === undefined ? undefined : `A read first showed the write after ${delayMs} ms.`],
    ['certainty', certaintyText(result)],
    ['cause', result.cause],
    ['impact', result.impact],
    ['fix', result.fix],
    ['rule', `${rule}, guide section ${section}${withRequirement ? `: ${requirement}` : ''}`],
    ['also breaks', consequencesText(result), 'block'],
    ['happened', count > 1 ? `${count} times${where}` : undefined],
  ]);
}

export const reproductionOf = (result: Result): Detail[] =>
  present([
    ['preparation', result.first],
    ['reproduce', result.curl, 'code'],
    ['read back', result.readBack, 'code'],
    ['all requests', result.steps?.join('\n'), 'block'],
    ['check again', result.recheck, 'code'],
  ]);
