// The order in which reports show findings, and the order in which a vendor should build operations.
import { type Operation, type OperationName, operationList } from '../../../contract/operations/index.js';
import { harms } from '../rules/rule.js';
import type { Report, Result } from './report.js';

/** Each of these needs the ones before it. The other operations follow in the guide's order. */
const FIRST: OperationName[] = ['dateTime', 'reservation', 'newGuest'];
export const placeOf = ({ name }: Operation): number => (FIRST.includes(name) ? FIRST.indexOf(name) : FIRST.length);
export const buildOrder = operationList.toSorted((one, other) => placeOf(one) - placeOf(other));

export const isAbsence = ({ rule }: Result): boolean => rule === 'operation.served';

/** One line is enough for a missing operation, unless the checker knows why it is missing. */
export const needsDetails = (result: Result): boolean => !isAbsence(result) || !!result.cause;

const statusRank = ({ status, known }: Result): number => (known ? 2 : status === 'warn' ? 1 : 0);
const harmRank = ({ harm = 'minor' }: Result): number => harms.indexOf(harm);

/** In one operation, the format of a reply comes before its content. */
const buildRank = ({ operations = [], rule }: Result): number =>
  2 * buildOrder.findIndex(({ title }) => operations.includes(title)) + (/^(wire|auth)\./.test(rule) ? 0 : 1);

export const byBuildOrder = (one: Result, other: Result): number => buildRank(one) - buildRank(other);

/** Failures, then warnings, then known failures. In each group, the worst harm comes first. */
export const findingsOf = ({ results }: Pick<Report, 'results'>): Result[] =>
  results
    .filter(({ status }) => status === 'fail' || status === 'warn')
    .sort(
      (one, other) =>
        statusRank(one) - statusRank(other) || harmRank(one) - harmRank(other) || byBuildOrder(one, other),
    );
