// Does a reply say "there is no such operation here"? A PMS has many ways to say so, and some of
// them look like "there is no such booking".
import type { Exchange } from '../../../transcript/exchange.js';
import { gistOf, signatureOf } from '../../../transcript/gist.js';
import type { Recorded } from '../../ledger/call.js';
import type { Track } from '../../ledger/service.js';

export const NOT_OFFERED =
  /not (yet )?(implemented|supported|offered|enabled|licensed)|does not (offer|support|implement)|(unsupported|unknown|no such|disabled) (module|endpoint|path|route|operation)|(module|endpoint|route|operation)\b.{0,30}\b(not (found|available)|unavailable|disabled)|no (implementad|soportad)/i;

/** `nowhere` is what this PMS answers for a path that no PMS has. */
export function saysAbsent(exchange: Recorded, { answered, missing }: Track, nowhere: string | undefined): boolean {
  if (answered) return false;
  const { status, returnCode, description } = gistOf(exchange);
  if (status === 501 || status === 405 || (returnCode === undefined && status === 404)) return true;
  if (returnCode === 0) return false;
  // Words count only where the request named nothing that a house rule could be about.
  if (exchange.tag?.kind === 'survey' || (!missing && status === 404))
    return NOT_OFFERED.test(description) || signatureOf(exchange) === nowhere;
  return signatureOf(exchange) === missing?.answer;
}

export function whyAbsent({ reply, request }: Exchange): string | undefined {
  if (reply?.status !== 405) return undefined;
  const iis = request.method === 'PUT' || request.method === 'DELETE';
  return iis
    ? `The web server blocks ${request.method}. On IIS, remove the WebDAV module and allow the verb.`
    : 'The route is declared with another method.';
}
