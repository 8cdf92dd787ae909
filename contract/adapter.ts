import type { ModuleName } from './operation.js';
import type { NamesIn, OperationName, OptionalName, RequestOf, ResultOf } from './operations/index.js';
import type { Reason } from './return-codes.js';

/** Information about the current request, other than its fields. */
export interface Call {
  /** Also in the reply's X-Request-Id header, and in the log. */
  readonly requestId: string;
  /** Adds a remark to the reply's `pmsMessage`. */
  note(text: string): void;
  /** Sets the `userMessage` of a successful reply. */
  tellGuest(text: string): void;
}

export type Handler<N extends OperationName> = (
  request: RequestOf<N>,
  call: Call,
) => ResultOf<N> | Promise<ResultOf<N>>;

export type ModuleOf<M extends ModuleName> = { [N in Exclude<NamesIn<M>, OptionalName>]: Handler<N> } & {
  [N in Extract<NamesIn<M>, OptionalName>]?: Handler<N>;
};

/**
 * A PMS, with no HTTP in it. Requests arrive validated. Ids are strings, money is in whole minor
 * units, and dates are hotel-local `yyyyMMdd` or `yyyyMMddTHHmm`. To refuse, throw a `Refusal`.
 */
export interface PmsAdapter {
  /** ISO 4217 code for amounts that have no currency field. */
  currency: string;
  basic: ModuleOf<'basic'>;
  walkIn?: ModuleOf<'walk-in'>;
  upselling?: ModuleOf<'upselling'>;
  stay?: ModuleOf<'stay'>;
  /** The default `userMessage` of a refusal. */
  guestMessage?(reason: Reason): string | undefined;
}
