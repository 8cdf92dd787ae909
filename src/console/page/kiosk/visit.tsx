// What a guest's visit is written with: show a screen and wait for the guest, or call the PMS and wait for it.
import type { JSX } from 'preact';
import type { Moment } from '../../../../contract/dates.js';
import { type Money, toDecimal } from '../../../../contract/money.js';
import type { OperationName, RequestOf, ResultOf } from '../../../../contract/operations/index.js';
import { messageOf } from '../../../setup/errors.js';
import type { KioskReply } from '../../messages.js';
import { ask, inHotel } from '../api.js';
import { amountIn, dateText, withTime } from '../format.js';
import { Screen } from './screen.js';
import { type Language, type Texts, textsIn } from './texts.js';

export interface Display {
  /** With no screen, the kiosk is waiting for the PMS. */
  show(screen: JSX.Element | undefined): void;
  record(reply: KioskReply): void;
}

/** Something that the guest is told, and may try again. */
export class Setback extends Error {
  constructor(
    message: string,
    readonly detail = '',
  ) {
    super(message);
  }
}

/** A visit that was abandoned waits on this for good, so that it sends nothing more. */
const never = new Promise<never>(() => undefined);

export class Visit {
  language: Language = 'EN';
  currency = '';
  abandoned = false;
  private readonly id = Math.random();
  /** The PMS's word to the guest in its latest reply. */
  userMessage: string | undefined;

  constructor(
    private readonly hotelId: string,
    private readonly display: Display,
  ) {}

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

  /** For what the visit can do without. */
  async maybe<N extends OperationName>(name: N, request: RequestOf<N>): Promise<KioskReply<ResultOf<N>>> {
    const reply = await ask<KioskReply<ResultOf<N>>>('POST', inHotel(`api/kiosk/${name}`, this.hotelId), {
      request,
      currency: this.currency,
      visit: this.id,
    });
    this.display.record(reply);
    this.userMessage = reply.userMessage;
    this.currency = Reflect.get(Object(reply.result), 'currency') ?? this.currency;
    return this.abandoned ? never : reply;
  }

  async call<N extends OperationName>(name: N, request: RequestOf<N>): Promise<ResultOf<N>> {
    const { outcome, result, title, returnCode, description, userMessage, exchange } = await this.maybe(name, request);
    if (outcome === 'success') return result as ResultOf<N>;
    const detail = [title, returnCode ?? (exchange.reply && `HTTP ${exchange.reply.status}`), description]
      .filter(Boolean)
      .join(' · ');
    throw new Setback(userMessage ?? (outcome === 'absent' ? this.texts.notOffered : ''), detail);
  }

  /** If a part of the visit goes wrong, the guest is told, and may do that part again. */
  async retrying<T>(part: () => Promise<T>): Promise<T> {
    for (;;) {
      try {
        return await part();
      } catch (error) {
        const { message, detail } = error instanceof Setback ? error : new Setback('', messageOf(error));
        await this.ask((again) => (
          <Screen title={this.texts.trouble} next={this.texts.again} submit={() => again()}>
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
