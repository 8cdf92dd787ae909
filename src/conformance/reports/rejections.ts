// The required operations that rejected every valid request. The reports show them first.
import { cutShort } from '../../../contract/json.js';
import { type Operation, operationList } from '../../../contract/operations/index.js';
import { isValidationStatus } from '../../transcript/validation-error.js';
import { type Call, isValidRequest, rejectsKioskData } from '../ledger/call.js';
import type { Ledger } from '../ledger/ledger.js';
import type { ReportContext } from './context.js';
import type { Rejection } from './report.js';

const LONGEST_REASON = 600;

const isRejected = ({ outcome, exchange }: Call): boolean =>
  outcome === 'refused' || (outcome === 'unknown' && isValidationStatus(exchange.reply?.status));

function rejectedCall(
  { name, module, optional }: Operation,
  { capabilities }: Ledger,
  isTraffic: boolean,
): Call | undefined {
  const { done, missing, recent } = capabilities.of(name);
  if (optional || done || missing || !capabilities.has(module)) return undefined;
  const answered = (recent as Call[]).filter((call) => isValidRequest(call) && call.exchange.reply);
  if (!answered.every(isRejected)) return undefined;
  // Ordinary refusals are normal in a kiosk's traffic, and in the optional modules, such as for an early check-out.
  const countsEveryRefusal = module === 'basic' && !isTraffic;
  return answered.find(rejectsKioskData) ?? (countsEveryRefusal ? answered.find(({ tag }) => !tag) : undefined);
}

export const rejectionsOf = (ledger: Ledger, { scope, traffic, redactor }: ReportContext): Rejection[] =>
  (scope ?? operationList).flatMap((operation) => {
    const call = rejectedCall(operation, ledger, !!traffic);
    if (!call) return [];
    return {
      operation: operation.title,
      reason: cutShort(redactor.text(call.validation?.reason || call.description || call.summary), LONGEST_REASON),
      fields: (call.validation?.fields ?? []).map((field) => cutShort(redactor.text(field), 100)),
      exchange: call.exchange.number,
    };
  });

export const rejectionLine = ({ operation, reason }: Rejection): string =>
  `The PMS rejected every valid request to ${operation}. Its reason: "${reason}"`;
