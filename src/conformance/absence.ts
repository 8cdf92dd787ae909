// Does a reply say "there is no such operation here"? A PMS has many ways to say so, and some of
// them look like "there is no such booking".
import { isObject, parseJson } from '../../contract/json.js';
import type { Exchange } from '../transcript/exchange.js';

export const NOT_OFFERED =
  /not (yet )?(implemented|supported|offered|enabled|licensed)|does not (offer|support|implement)|(unsupported|unknown|no such|disabled) (module|endpoint|path|route|operation)|(module|endpoint|route|operation)\b.{0,30}\b(not (found|available)|unavailable|disabled)|no (implementad|soportad)/i;

interface Gist {
  status: number;
  returnCode: number | undefined;
  description: string;
}

/** A look at a reply that judges nothing. */
export function gistOf({ reply }: Exchange): Gist {
  const json = parseJson(reply?.body ?? '');
  const field = (name: string): unknown =>
    isObject(json) ? Object.entries(json).find(([key]) => key.toLowerCase().replace('_', '') === name)?.[1] : undefined;
  const code = Number(field('returncode') ?? Number.NaN);
  return {
    status: reply?.status ?? 0,
    returnCode: Number.isNaN(code) ? undefined : code,
    description: String(field('description') ?? ''),
  };
}

/** Equal for two replies that say the same thing about different paths. */
export function signatureOf(exchange: Exchange): string {
  const { status, returnCode, description } = gistOf(exchange);
  return `${status} ${returnCode} ${description.replace(/(\b(GET|POST|PUT|DELETE) )?\S*\/\S+/g, '')}`;
}

/** `nowhere` is what this PMS answers for a path that no PMS has. */
export function saysAbsent(exchange: Exchange, nowhere: string | undefined): boolean {
  const { status, returnCode, description } = gistOf(exchange);
  if (status === 501 || status === 405) return true;
  if (returnCode === undefined && status === 404) return true;
  if (returnCode === 0 || status === 0) return false;
  return NOT_OFFERED.test(description) || signatureOf(exchange) === nowhere;
}

export function whyAbsent({ reply, request }: Exchange): string | undefined {
  if (reply?.status !== 405) return undefined;
  const iis = request.method === 'PUT' || request.method === 'DELETE';
  return iis
    ? `The web server blocks ${request.method}. On IIS, remove the WebDAV module and allow the verb.`
    : 'The route is declared with another method.';
}
