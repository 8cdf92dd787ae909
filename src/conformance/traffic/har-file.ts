// Finds the calls to one PMS in a capture that may also contain other traffic.
import { readFile, stat } from 'node:fs/promises';
import { cutShort, type JsonObject, parseJson } from '../../../contract/json.js';
import { operationAt } from '../../../contract/operations/index.js';
import { baseUrlOf, parseBaseUrl } from '../../kiosk/connection.js';
import { messageOf, SetupError } from '../../setup/errors.js';
import { decodeText } from '../../text/decode.js';
import type { Recorded } from '../ledger/call.js';
import { exchangeIn, objectIn } from './har-entry.js';
import { CaptureFlaws } from './har-notes.js';
import { inStartOrder } from './har-times.js';

const MAX_HAR_BYTES = 400 * 1024 * 1024;

/** A file's path, its text or bytes, or the parsed object. */
export type Har = string | Uint8Array | object;

async function parsed(har: Har, notes: string[]): Promise<[name: string, json: unknown]> {
  const isPath = typeof har === 'string' && !/^\s*\{/.test(har);
  const name = isPath ? cutShort(har, 200) : 'The capture';
  const cannotRead = (error: unknown): never => {
    throw new SetupError(`Cannot read ${name}: ${cutShort(messageOf(error), 200)}`);
  };
  if (typeof har !== 'string' && !(har instanceof Uint8Array)) return [name, har];
  const size = isPath ? (await stat(har).catch(cannotRead)).size : har.length;
  if (size > MAX_HAR_BYTES)
    throw new SetupError(
      `${name} is larger than the limit of ${MAX_HAR_BYTES / 2 ** 20} MiB. Export only the PMS's calls.`,
    );
  const given = isPath ? await readFile(har).catch(cannotRead) : har;
  const text =
    typeof given === 'string'
      ? given
      : decodeText(Buffer.from(given.buffer, given.byteOffset, given.length), name, (text) => notes.push(text));
  return [name, parseJson(text)];
}

interface Found {
  entries: JsonObject[];
  /** The number of entries that look like kiosk calls. Another service may also have a /v2/Rates. */
  score: number;
}

function byBaseUrl(entries: unknown[]): Map<string, Found> {
  const bases = new Map<string, Found>();
  for (const entry of entries.map(objectIn)) {
    const { url, method, headers } = objectIn(entry.request);
    if (
      typeof url !== 'string' ||
      !/\/v2\//i.test(url) ||
      /^(OPTIONS|HEAD)$/i.test(String(method)) ||
      !URL.canParse(url)
    )
      continue;
    const { origin, pathname } = new URL(url);
    const start = pathname.toLowerCase().lastIndexOf('/v2/');
    if (start < 0 || !/^http/.test(origin)) continue;
    const base = origin + pathname.slice(0, start);
    const found = bases.get(base) ?? { entries: [], score: 0 };
    bases.set(base, found);
    found.entries.push(entry);
    const operation = operationAt(String(method), pathname.slice(start));
    const isKiosks =
      operation?.path.split('/').length === 4 ||
      (Array.isArray(headers) && headers.some((header) => /^api-key$/i.test(String(objectIn(header).name)))) ||
      /returnCode/i.test(String(objectIn(objectIn(entry.response).content).text));
    if (operation && isKiosks) found.score++;
  }
  return bases;
}

export interface Capture {
  url: string;
  exchanges: Recorded[];
  notes: string[];
  /** Nothing shows when the last DateTime reply was sent. */
  lacksClock: boolean;
}

export async function readCapture(har: Har, wanted?: string): Promise<Capture> {
  const notes: string[] = [];
  const [name, json] = await parsed(har, notes);
  const { entries } = objectIn(objectIn(json).log);
  if (!Array.isArray(entries))
    throw new SetupError(
      `${name} is not a HAR file: ${json === undefined ? 'it is not complete JSON' : 'it has no log.entries'}.`,
    );
  const bases = [...byBaseUrl(entries)]
    .filter(([, { score }]) => score > 0)
    .sort(([, one], [, other]) => other.score - one.score);
  const asked = wanted && baseUrlOf(parseBaseUrl(wanted)).toLowerCase();
  const [url, found] = bases.find(([base]) => !asked || base.toLowerCase() === asked) ?? [];
  const others = bases
    .flatMap(([base]) => (base === url ? [] : cutShort(base, 200)))
    .slice(0, 5)
    .join(', ');
  if (!url || !found)
    throw new SetupError(
      `${name} has no kiosk call${others ? ` to that URL, only to ${others}` : ` among its ${entries.length} entries`}.`,
    );
  const exchanges: Recorded[] = [];
  const flaws = new CaptureFlaws();
  let lacksClock = false;
  for (const [entry, times, isDated] of inStartOrder(found.entries, flaws)) {
    const { method, url: address } = objectIn(entry.request);
    const { origin, pathname } = new URL(String(address));
    const operation = operationAt(String(method), (origin + pathname).slice(url.length));
    const exchange = await exchangeIn(entry, operation?.name, times, (flaw) => flaws.add(flaw, entry));
    exchanges.push(exchange);
    if (exchange.operation === 'dateTime' && exchange.reply) lacksClock = !isDated && !exchange.reply.headers.date;
  }
  notes.push(...flaws.notes());
  // If no call has a key, the keys were removed from the capture.
  if (exchanges.some(({ request }) => request.headers['API-Key']))
    for (const exchange of exchanges) if (exchange.request.headers['API-Key'] === undefined) exchange.key = 'none';
  if (others) notes.push(`The capture also has kiosk calls to ${others}. Use --url to choose the PMS.`);
  return { url, exchanges, notes, lacksClock };
}
