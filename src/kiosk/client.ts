import type { Envelope } from '../../contract/envelope.js';
import { plain } from '../../contract/fields.js';
import { isObject, type JsonObject, parseJson } from '../../contract/json.js';
import {
  type Operation,
  type OperationName,
  operationList,
  type RequestOf,
  type ResultOf,
} from '../../contract/operations/index.js';
import { isEmptyReservation } from '../../contract/replies.js';
import { tidy } from '../../contract/tidy.js';
import { fromWire, toWire } from '../../contract/wire.js';
import type { Exchange } from '../transcript/exchange.js';
import { Connection, type ConnectionOptions } from './connection.js';

export interface KioskOptions extends ConnectionOptions {
  /** For amounts that have no currency field. Default: the last currency that the PMS sent. */
  currency?: string;
  /** Gets every exchange, not redacted. */
  onExchange?(exchange: Exchange): void;
}

/** An operation with no required field may be called with no argument. */
export type Arguments<N extends OperationName> =
  object extends RequestOf<N> ? [request?: RequestOf<N>] : [request: RequestOf<N>];

export type Kiosk = { [N in OperationName]: (...request: Arguments<N>) => Promise<ResultOf<N>> } & {
  close(): Promise<void>;
};

/** The PMS refused, or gave no usable reply. */
export class PmsError extends Error {
  override readonly name = 'PmsError';
  /** Absent if no envelope came. */
  readonly envelope: Envelope | undefined;
  readonly status: number | undefined;

  constructor({ title }: Operation, { reply, failure }: Exchange, envelope?: Envelope) {
    const refusal = envelope && `${envelope.returnCode} ${envelope.description}`;
    super(`${title}: ${failure ?? refusal ?? `HTTP ${reply?.status} with no envelope`}`);
    this.envelope = envelope;
    this.status = reply?.status;
  }
}

/** One method for each of the 24 operations. */
export function methodsFor<Methods>(call: (operation: Operation, request: JsonObject) => unknown): Methods {
  return Object.fromEntries(
    operationList.map((operation) => [operation.name, (request = {}) => call(operation, request)]),
  ) as Methods;
}

/** A parsed request, in the form of the guide's example. */
export const writeRequest = (operation: Operation, request: JsonObject, currency: string): JsonObject =>
  toWire(plain(operation.request), request, currency) as JsonObject;

/** The kiosk's side of the protocol. Ids are strings, and money is in minor units. */
export function createKiosk(options: KioskOptions): Kiosk {
  const connection = new Connection(options);
  let currency = options.currency ?? '';
  const methods = methodsFor<Kiosk>(async (operation, request) => {
    const exchange = await connection.send(operation, writeRequest(operation, request, currency));
    options.onExchange?.(exchange);
    const body = parseJson(exchange.reply?.body ?? '');
    const envelope = isObject(body) && typeof body.returnCode === 'number' ? (body as unknown as Envelope) : undefined;
    if (envelope?.returnCode !== 0) throw new PmsError(operation, exchange, envelope);
    const schema = plain(operation.result);
    if (schema['x-kind']) return undefined;
    if (operation.emptyResult && isEmptyReservation(envelope.result)) return null;
    const tidied = tidy(schema, envelope.result);
    if (!options.currency && isObject(tidied) && typeof tidied.currency === 'string') currency = tidied.currency;
    return fromWire(schema, tidied, currency);
  });
  return { ...methods, close: () => connection.close() };
}
