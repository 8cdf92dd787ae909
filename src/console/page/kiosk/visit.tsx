// One guest's visit to the virtual kiosk. It shows screens, calls the PMS, and records what it changed there.
import type { JSX } from 'preact';
import type { Moment } from '../../../../contract/dates.js';
import { type Money, toDecimal } from '../../../../contract/money.js';
import type { OperationName, RequestOf, ResultOf } from '../../../../contract/operations/index.js';
import { messageOf } from '../../../setup/errors.js';
import type { KioskReply } from '../../messages.js';
import { ask, inHotel } from '../api.js';
import { amountIn, dateText, withTime } from '../format.js';
import { afterCancellation, type Change, changesOf } from './changes.js';
import { Screen } from './screen.js';
import { type Language, type Texts, textsIn } from './texts.js';

export interface Display {
  /** With no screen, the kiosk is waiting for the PMS. */
  show(screen: JSX.Element | undefined): void;
  record(reply: KioskReply): void;
}

/** An error that the kiosk shows to the guest. The guest can try again. */
export class VisitError extends Error {
  constructor(
    message: string,
    readonly detail = '',
  ) {
    super(message);
  }
}

/** An abandoned visit waits for this promise forever, so it sends no more requests. */
const never = new Promise<never>(() => undefined);

export class Visit {
  language: Language = 'EN';
  currency = '';
  abandoned = false;
  /** The visit has reached its summary. */
  isFinished = false;
  bookingCode: string | undefined;
  changes: Change[] = [];
  private readonly id = Math.random();
  /** The message for the guest in the latest reply of the PMS. */
  userMessage: string | undefined;

  constructor(
    private readonly hotelId: string,
    private readonly display: Display,
  ) {}

  /** Abandons this visit, and gives a copy that can still show screens and call the PMS. */
  interrupt(): Visit {
    const copy = Object.assign(new Visit(this.hotelId, this.display), this);
    this.abandoned = true;
    return copy;
  }

  get texts(): Texts {
    return textsIn(this.language);
  }

  private get locale(): string {
    return this.language === 'EN' ? 'en-GB' : this.language.toLowerCase();
  }

  money(amount: Money): string {
    return amountIn(toDecimal(amount, this.currency), this.currency, this.locale);
  }

  time(moment: Moment): string {
    return dateText(moment, withTime, this.locale);
  }

  async ask<Answer = void>(screen: (answer: (value: Answer) => void) => JSX.Element): Promise<Answer> {
    if (this.abandoned) return never;
    const answer = await new Promise<Answer>((resolve) => this.display.show(screen(resolve)));
    this.display.show(undefined);
    return answer;
  }

  /** Does not throw if the PMS refuses. Use it for calls that the visit does not depend on. */
  async tryCall<N extends OperationName>(name: N, request: RequestOf<N>): Promise<KioskReply<ResultOf<N>>> {
    // Until the reply arrives, nobody knows whether the PMS has stored the write.
    const earlier = this.changes;
    this.changes = [...earlier, ...changesOf(name, request).map((change) => ({ ...change, isUncertain: true }))];
    const reply = await ask<KioskReply<ResultOf<N>>>('POST', inHotel(`api/kiosk/${name}`, this.hotelId), {
      request,
      currency: this.currency,
      visit: this.id,
    });
    if (reply.outcome === 'success') this.changes = [...earlier, ...changesOf(name, request, reply.result)];
    else if (reply.outcome !== 'unreadable') this.changes = earlier;
    if (name === 'cancelCheckIn' && reply.outcome === 'success') this.changes = earlier.map(afterCancellation);
    this.display.record(reply);
    this.userMessage = reply.userMessage;
    this.currency = Reflect.get(Object(reply.result), 'currency') ?? this.currency;
    return this.abandoned ? never : reply;
  }

  async call<N extends OperationName>(name: N, request: RequestOf<N>): Promise<ResultOf<N>> {
    const { outcome, result, title, returnCode, description, userMessage, exchange } = await this.tryCall(
      name,
      request,
    );
    if (outcome === 'success') return result as ResultOf<N>;
    const detail = [title, returnCode ?? (exchange.reply && `HTTP ${exchange.reply.status}`), description]
      .filter(Boolean)
      .join(' · ');
    throw new VisitError(userMessage ?? (outcome === 'absent' ? this.texts.notOffered : ''), detail);
  }

  /** If a part of the visit fails, shows the error and lets the guest repeat that part. */
  async retrying<T>(part: () => Promise<T>): Promise<T> {
    for (;;) {
      try {
        return await part();
      } catch (error) {
        const { message, detail } = error instanceof VisitError ? error : new VisitError('', messageOf(error));
        await this.ask((again) => (
          <Screen title={this.texts.error} next={this.texts.again} submit={() => again()}>
            {message && (
              <p class="lead" role="alert">
                {message}
              </p>
            )}
            {detail && (
              <p class="soft">
                <code>{detail}</code>
              </p>
            )}
          </Screen>
        ));
      }
    }
  }

  async now(): Promise<Moment> {
    return (await this.call('dateTime', {})).pmsDateTime;
  }
}
