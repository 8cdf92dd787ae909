// Does a reply say that the operation does not exist? Only statuses, codes and the PMS's other replies decide.
import type { Operation } from '../../../contract/operations/index.js';
import { gistOf, signatureOf } from '../../transcript/gist.js';
import type { Recorded } from '../ledger/call.js';
import type { Capabilities } from '../ledger/capabilities.js';

const LOWEST_GUIDE_CODE = -3;

export function saysAbsent(
  { name, module, optional }: Operation,
  exchange: Recorded,
  capabilities: Capabilities,
): boolean {
  const { answered, done, missing, probe } = capabilities.of(name);
  const { status, returnCode } = gistOf(exchange);
  if (returnCode === 0 && status < 400) return false;
  // A stub refuses a real request with the same code as a made-up one. For a required operation that could also be
  // a house rule, so it counts only with HTTP 404 and a code that the guide does not define.
  const isSameRefusal = returnCode !== undefined && returnCode === probe?.returnCode && exchange.key === 'right';
  const isStub = isSameRefusal && (optional ? status < 500 : status === 404 && returnCode < LOWEST_GUIDE_CODE);
  if (isStub && !done && exchange.tag?.kind !== 'survey' && (missing || !exchange.tag)) return true;
  if (answered) return false;
  if (status === 501 || status === 405 || (status === 404 && returnCode === undefined)) return true;
  // A kiosk sends no probes. Many frameworks answer an unknown path with the HTTP status as the returnCode.
  if (module !== 'basic' && !probe && !exchange.tag && status === 404 && returnCode === 404) return true;
  return signatureOf(exchange) === capabilities.unknownPathReply;
}
