// Performs one operation on an adapter: parse the request, call the handler, write the result.
import type { Call, PmsAdapter } from '../../contract/adapter.js';
import { type Envelope, success } from '../../contract/envelope.js';
import { plain, type Schema } from '../../contract/fields.js';
import type { JsonObject } from '../../contract/json.js';
import { choiceLacking, type Operation } from '../../contract/operations/index.js';
import { InvalidField, parse, validate } from '../../contract/parse.js';
import { publish } from '../../contract/publish.js';
import { Refusal } from '../../contract/refusal.js';
import { toWire } from '../../contract/wire.js';
import { messageOf } from '../setup/errors.js';

type AnyHandler = (request: JsonObject, call: Call) => unknown;

function handlerOf(adapter: PmsAdapter, { module, name, title }: Operation): AnyHandler {
  const handlers = adapter[module === 'walk-in' ? 'walkIn' : module];
  const handler: AnyHandler | undefined = handlers && Reflect.get(handlers, name);
  if (!handler) throw new Refusal('notImplemented', `This PMS does not offer ${title}`);
  return handler.bind(handlers);
}

function parseRequest(operation: Operation, input: JsonObject, currency: string): JsonObject {
  const request = parse(operation.request, input, currency);
  const choices = choiceLacking(operation, request);
  if (choices) {
    throw new Refusal(
      'invalidRequest',
      `The request needs ${choices}, but ${Object.keys(request).join(', ') || 'none'} came`,
    );
  }
  return request;
}

const replySchemas = new Map<Operation, Schema>();

function writeResult(operation: Operation, result: unknown, currency: string): unknown {
  if (result === null && operation.emptyResult) return { ...operation.emptyResult, currency };
  const schema = replySchemas.get(operation) ?? publish(plain(operation.result), { limits: false });
  replySchemas.set(operation, schema);
  try {
    const written = toWire(plain(operation.result), result, currency);
    validate(schema, written);
    return written;
  } catch (error) {
    // This is the adapter's mistake, so the reply is a 500. The message is logged, so it omits the field's value.
    const problem = error instanceof InvalidField ? error.messageWithoutValue : messageOf(error);
    throw new Error(`The adapter's result for ${operation.title} breaks the protocol: ${problem}`);
  }
}

export async function perform(
  adapter: PmsAdapter,
  operation: Operation,
  input: JsonObject,
  requestId: string,
): Promise<Envelope> {
  const notes: string[] = [];
  let userMessage: string | null = null;
  const call: Call = {
    requestId,
    note: (text) => void notes.push(text),
    tellGuest: (text) => {
      userMessage = text;
    },
  };
  try {
    const handler = handlerOf(adapter, operation);
    const result = await handler(parseRequest(operation, input, adapter.currency), call);
    return success(writeResult(operation, result, adapter.currency), notes.join(' ') || null, userMessage);
  } catch (error) {
    if (error instanceof Refusal) error.texts.userMessage ??= adapter.guestMessage?.(error.reason);
    throw error;
  }
}
