// The first requests of a run. If there is no PMS to check, they end the run with a one-line reason.
import { operations } from '../../../contract/operations/index.js';
import { SetupError } from '../../setup/errors.js';
import type { Exchange, FailureCode } from '../../transcript/exchange.js';
import { gistOf, isHtml, signatureOf } from '../../transcript/gist.js';
import { splitBody } from '../../transcript/stray-text.js';
import { PROBE } from '../ledger/tags.js';
import type { Kiosk } from './kiosk.js';
import { UNKNOWN } from './unknown-ids.js';

const NO_CONNECTION: FailureCode[] = ['dns', 'refused', 'unreachable', 'tls', 'proxy'];

const isJson = ({ reply }: Exchange): boolean =>
  /^\uFEFF?\s*["[{]/.test(reply?.body ?? '') || splitBody(reply?.body ?? '').json instanceof Object;

function answersAsPms(exchange: Exchange): boolean {
  const { status, returnCode } = gistOf(exchange);
  return status >= 200 && status < 300 && isJson(exchange) && (returnCode ?? 0) >= 0;
}

async function obstacle(kiosk: Kiosk, first: Exchange, second: Exchange): Promise<string | undefined> {
  const { reply, failure, request } = first;
  if (!reply) return failure;
  const { status, returnCode, description } = gistOf(first);
  const base = request.url.replace(operations.dateTime.path, '');
  if (status >= 300 && status < 400)
    return `Redirect: ${request.url} answers HTTP ${status} with Location: ${reply.headers.location?.split('?')[0]}. The checker does not follow redirects. Give the final URL.`;
  if (isHtml(reply) && (status < 300 || /<input[^>]{0,200}type=["']?password/i.test(reply.body))) {
    return `HTML: ${request.url} is a web page, probably a login page, and not the API. A gateway may need --header.`;
  }
  if (status === 401 || status === 403) return `Key refused: the PMS answers HTTP ${status}. Check --api-key.`;
  if (status !== gistOf(second).status) return undefined;
  if (status === 404) {
    const hint = /\/v2(\/basic)?$/i.test(base)
      ? 'Remove /v2 from the URL. The checker adds it.'
      : 'Check the base path: the URL is everything before /v2.';
    return `Not found: every path under ${base} answers HTTP 404. ${hint}`;
  }
  if (status >= 502) return `Unavailable: the PMS answers HTTP ${status}. If it is still starting, add --wait SECONDS.`;
  if (returnCode === undefined)
    return isJson(first) && status < 300 ? undefined : `Not a PMS: ${base} answers HTTP ${status} with no envelope.`;
  const { exchange: withWrongKey } = await kiosk.withKey('not-the-key').dateTime({}, PROBE);
  const sameAnswer = [second, withWrongKey].every((other) => signatureOf(other) === signatureOf(first));
  return sameAnswer && status < 500
    ? `Key refused: the PMS answers returnCode ${returnCode} (${description.slice(0, 200)}), as it does to a wrong key. Check --api-key.`
    : undefined;
}

/** `forwarder` is the host:port of a proxy that reads the requests, and so can answer them itself. */
export async function checkConnection(kiosk: Kiosk, bookingCode = UNKNOWN, forwarder?: string): Promise<void> {
  const stopFor = (why: string, exchange: Exchange): SetupError =>
    new SetupError(
      forwarder && exchange.reply && gistOf(exchange).returnCode === undefined
        ? `${why} This reply may come from the proxy ${forwarder}, and not from the PMS. To bypass it, list the PMS in NO_PROXY.`
        : why,
    );
  const { exchange: first } = await kiosk.dateTime({}, PROBE);

  // Only a connection error is certain to affect every operation.
  if (first.failure && NO_CONNECTION.some((code) => code === first.failureCode)) throw new SetupError(first.failure);
  const { exchange: second } = await kiosk.reservation({ bookingCode }, PROBE);
  // DateTime may accept any key. Then only the Reservation request shows that the key is wrong.
  if ([401, 403].includes(gistOf(second).status)) throw stopFor((await obstacle(kiosk, second, second)) ?? '', second);
  if (answersAsPms(first) && !gistOf(first).returnCode) return;
  if (
    answersAsPms(second) &&
    (!gistOf(second).returnCode ||
      signatureOf(first) !== signatureOf(second) ||
      first.reply?.body.toLowerCase().includes('"pmsdatetime"'))
  )
    return;
  const why = await obstacle(kiosk, first, second);
  if (why) throw stopFor(why, first);
}
