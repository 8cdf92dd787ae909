// How to reproduce a finding by hand: its curl lines, its .http requests, and the steps before them.
import { operations } from '../../../contract/operations/index.js';
import { PASSPHRASE_VARIABLE } from '../../kiosk/trust.js';
import { curlLine } from '../../transcript/curl.js';
import type { Exchange } from '../../transcript/exchange.js';
import { fieldsOf } from '../../transcript/gist.js';
import { isPrivateField, type Redactor } from '../../transcript/redact.js';
import type { Finding } from '../diagnosis/finding.js';
import type { Call, Recorded } from '../ledger/call.js';
import type { Ledger } from '../ledger/ledger.js';
import type { NearMiss } from '../ledger/tags.js';
import { httpRequest } from './http-file.js';
import type { Result } from './report.js';

export interface ReplayContext {
  redactor: Redactor;
  /** The shell words that start a curl line for this PMS, such as `curl --cacert ca.pem`. Empty for plain curl. */
  curlWords: string[];
  /** By the key of a finding: the shortest random sequence of requests that showed it. */
  shortestSequences?: ReadonlyMap<string, Recorded[]>;
}

const keyHeaders: Partial<Record<NearMiss, string>> = {
  'key-shortened': '"API-Key: $(printf %s "$ROOMMATIK_API_KEY" | sed \'s/.$//\')"',
  'key-extended': '"API-Key: $ROOMMATIK_API_KEY"0',
  'key-empty': "'API-Key;'",
};

const httpKeys: Partial<Record<NearMiss, string>> = {
  'key-shortened': '{{SHORTENED_API_KEY}}',
  'key-extended': '{{ROOMMATIK_API_KEY}}0',
  'key-empty': '',
};

/** Masks the guests that the checker made up. Dates, accents and punctuation stay, because they may trigger the fault. */
const masked = (body: string): string =>
  JSON.stringify(JSON.parse(body), (name, value) =>
    typeof value === 'string' && isPrivateField(name) && !/date$/i.test(name)
      ? value
          .replace(/[a-z](?=.*@)|(?<!@.*)[a-z]/g, 'x')
          .replace(/[A-Z]/g, 'X')
          .replace(/[1-9]/g, '9')
      : value,
  );

function redactedForReplay(exchange: Recorded, { othersWrite }: Ledger, { redactor }: ReplayContext): Exchange {
  const { request, operation } = exchange;
  const shown = redactor.exchange(exchange);
  const hasGuests = operation === 'newGuest' || operation === 'walkInCheckIn';
  if (hasGuests && request.body && !othersWrite) shown.request.body = masked(request.body);
  return shown;
}

const hasSurnameInCapitals = ({ request }: Recorded): boolean =>
  /^[^a-z]*[A-Z][^a-z]*$/.test(String(fieldsOf(request).lastName ?? ''));

function httpFor(role: string, exchange: Recorded, ledger: Ledger, context: ReplayContext): string {
  const { tag, operation } = exchange;
  return httpRequest({
    title: operation ? `${role}: ${operations[operation].title}` : role,
    exchange: redactedForReplay(exchange, ledger, context),
    capitals: hasSurnameInCapitals(exchange),
    wrongKey: tag?.kind === 'near-miss' ? httpKeys[tag.what] : undefined,
  });
}

export function curlFor(exchange: Recorded, ledger: Ledger, context: ReplayContext): string {
  const { tag } = exchange;
  return curlLine(redactedForReplay(exchange, ledger, context), context.curlWords, {
    capitals: hasSurnameInCapitals(exchange),
    keyHeader: tag?.kind === 'near-miss' ? keyHeaders[tag.what] : undefined,
  });
}

/** The calls that put the booking in the state in which the fault appeared. */
function callsBefore({ exchange, readBack, rooms }: Finding, { capabilities }: Ledger): Call[] {
  const calls = rooms.flatMap(({ booking, history }) => [booking.sale, ...history.map(({ call }) => call)]);
  const earlier = calls
    .filter((call) => call !== undefined)
    .filter(({ outcome, exchange: { number } }) => outcome === 'done' && number < exchange.number)
    .sort((one, other) => one.started - other.started);
  const language = capabilities.of('selectedCultureName').recent.find(({ request }) => request.cultureName === 'ES');
  const sinceSpanish =
    !readBack &&
    language?.outcome === 'done' &&
    language.exchange.number < exchange.number &&
    exchange.operation === 'reservation';
  return earlier.length === 0 && sinceSpanish ? [language] : [...new Set(earlier)];
}

function surnameHint({ exchange, readBack }: Finding, { bookings }: Ledger): string | undefined {
  const sent = [exchange, readBack].map((each) => each && fieldsOf(each.request).lastName).find(Boolean);
  if (!sent) return undefined;
  const isIt = ({ lastName1 }: { lastName1?: string | null }): boolean =>
    lastName1?.toUpperCase() === String(sent).toUpperCase();
  for (const { shown, rooms, code, id } of bookings.all()) {
    const guest = shown?.reservationComponent.flatMap(({ room }) => room.guest).find(isIt);
    if (shown && (guest || isIt(shown.reservationHolder)))
      return `Set GUEST_SURNAME to the lastName1 of ${guest ? `guest ${guest.guestId}` : 'the holder'} in booking ${code ?? id}.`;
    // A later NewGuest may have changed the surname.
    if (rooms.some(({ history }) => history.some(({ call }) => call.name === 'newGuest' && isIt(call.request.guest))))
      return `Set GUEST_SURNAME to the lastName1 of a guest that NewGuest added to booking ${code ?? id}.`;
  }
  return 'Set GUEST_SURNAME to a surname that the booking does not have.';
}

export function replayOf(
  finding: Finding,
  ledger: Ledger,
  context: ReplayContext,
): Pick<Result, 'curl' | 'readBack' | 'first' | 'steps' | 'http'> {
  const { exchange, readBack } = finding;
  const preparation = callsBefore(finding, ledger);
  const calls = [...new Set(preparation.map(({ name }) => operations[name].title))];
  const isChange = readBack?.request.method === 'GET' && exchange.request.method !== 'GET';
  const curl = curlFor(exchange, ledger, context);
  const headers = curl.match(/\$HEADER_\w+/g);
  const first = [
    calls.length > 0 && `First, the checker had sent these operations for the same booking: ${calls.join(', ')}.`,
    finding.raced && 'The checker sent this request at the same time as others. Alone, it may not show the fault.',
    isChange && 'Run the read-back command once before the request and once after it, and compare the two replies.',
    surnameHint(finding, ledger),
    curl.includes(`$${PASSPHRASE_VARIABLE}`) && `Set ${PASSPHRASE_VARIABLE} to the passphrase of the key file.`,
    headers && `Set ${headers.join(', ')} to the header's value.`,
  ].filter(Boolean);
  const sequence = context.shortestSequences?.get(finding.key);
  const http = (role: string, sent: Recorded | undefined): string[] =>
    sent ? [httpFor(role, sent, ledger, context)] : [];
  const requests = sequence?.flatMap((step, index) => http(`Step ${index + 1}`, step)) ?? [
    ...preparation.flatMap((call) => http('Preparation', call.exchange)),
    ...http('Read-back before the request', isChange ? readBack : undefined),
    ...http('Request', exchange),
    ...http('Read-back', readBack),
  ];
  return {
    steps: sequence?.map((step) => curlFor(step, ledger, context)),
    http: requests.join('\n\n'),
    curl,
    readBack: readBack && curlFor(readBack, ledger, context),
    first: first.join(' ') || undefined,
  };
}
