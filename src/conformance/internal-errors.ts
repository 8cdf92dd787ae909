// An exception in the checker must not stop the clean-up or the report, and must never give a pass.
import { cutShort } from '../../contract/json.js';
import { messageOf } from '../setup/errors.js';

export class InternalErrors {
  /** The first error of each part. */
  private readonly messages = new Map<string, string>();

  /** Returns undefined if `work` throws. */
  contain<T>(part: string, work: () => T): T | undefined {
    try {
      return work();
    } catch (error) {
      this.add(part, error);
      return undefined;
    }
  }

  add(part: string, error: unknown): void {
    if (!this.messages.has(part)) this.messages.set(part, messageOf(error));
  }

  /** An error's message can quote a reply, so it is redacted. */
  describe(redact: (text: string) => string): string[] {
    return [...this.messages].map(([part, message]) => `Internal error in ${part}: ${cutShort(redact(message), 300)}`);
  }
}
