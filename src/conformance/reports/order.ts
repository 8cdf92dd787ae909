// The order in which a vendor should build operations and fix findings.
import { type Operation, type OperationName, operationList } from '../../../contract/operations/index.js';
import type { Report, Result } from './report.js';

/** Each of these needs the ones before it. The other operations follow in the guide's order. */
const FIRST: OperationName[] = ['dateTime', 'reservation', 'newGuest'];
export const placeOf = ({ name }: Operation): number => (FIRST.includes(name) ? FIRST.indexOf(name) : FIRST.length);
export const buildOrder = operationList.toSorted((one, other) => placeOf(one) - placeOf(other));

export const isAbsence = ({ rule }: Result): boolean => rule === 'operation.served';

/** Failures come first. Then the build order decides. In one operation, a reply's format comes before its content. */
export function findingsOf({ results }: Pick<Report, 'results'>): Result[] {
  const rank = ({ status, known, operations = [], rule }: Result): number =>
    (known ? 2000 : status === 'warn' ? 1000 : 0) +
    2 * buildOrder.findIndex(({ title }) => operations.includes(title)) +
    (/^(wire|auth)\./.test(rule) ? 0 : 1);
  return results
    .filter(({ status }) => status === 'fail' || status === 'warn')
    .sort((one, other) => rank(one) - rank(other));
}
