import { type Reason, returnCodes } from './return-codes.js';

export interface RefusalTexts {
  /** For the kiosk operator's log. */
  pmsMessage?: string;
  /** For the guest. Default: the result of the adapter's `guestMessage`. */
  userMessage?: string;
}

/** Throw this to answer with a negative return code. Its message becomes `description`. */
export class Refusal extends Error {
  override readonly name = 'Refusal';
  readonly reason: Reason;
  readonly returnCode: number;
  readonly texts: RefusalTexts;

  constructor(reason: Reason, description?: string, texts: RefusalTexts = {}) {
    if (!Object.hasOwn(returnCodes, reason))
      throw new TypeError(`"${reason}" is not a reason for a Refusal; docs/return-codes.md lists them`);
    super(description ?? returnCodes[reason].meaning);
    this.reason = reason;
    this.returnCode = returnCodes[reason].code;
    this.texts = texts;
  }
}
