// Explains why a web server answers HTTP 405.
import type { Exchange } from '../../../transcript/exchange.js';

/** IIS answers PUT and DELETE with 405 until its WebDAV module is removed. */
export const isBlockedMethod = ({ reply, request }: Exchange): boolean =>
  reply?.status === 405 && (request.method === 'PUT' || request.method === 'DELETE');

export function whyAbsent(exchange: Exchange): string | undefined {
  if (isBlockedMethod(exchange))
    return `The web server blocks ${exchange.request.method}. On IIS, remove the WebDAV module and allow the verb.`;
  return exchange.reply?.status === 405 ? 'The route is declared with another method.' : undefined;
}
