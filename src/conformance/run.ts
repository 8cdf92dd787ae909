// The plumbing of one run, so that a journey can read like the guest's visit.
import type { Moment } from '../../contract/dates.js';
import type { JsonObject } from '../../contract/json.js';
import { formatMoney, type Money } from '../../contract/money.js';
import type { ModuleName } from '../../contract/operation.js';
import type { Operation, OperationName, ResultOf } from '../../contract/operations/index.js';
import { type Arguments, methodsFor, writeRequest } from '../kiosk/client.js';
import type { Exchange } from '../transcript/exchange.js';
import { gistOf, saysAbsent, signatureOf, whyAbsent } from './absence.js';
import type { Booking } from './bookings.js';
import { type Evidence, Findings } from './findings.js';
import { Halt, type Line } from './line.js';
import type { CheckOptions } from './options.js';
import { ruleList, rules, topicOf } from './rules/index.js';
import type { Rule } from './rules/rule.js';
import { DEFAULT_SLOW_MS, type Intent, inspect, type Reply, summary, unread } from './wire/inspect.js';

type Results = { [N in OperationName]: (...request: Arguments<N>) => Promise<ResultOf<N>> };
type Replies = { [N in OperationName]: (...request: Arguments<N>) => Promise<Reply<N>> };

/** Evidence, by default about the latest request. */
export type Grounds = Omit<Evidence, 'exchange'> & Partial<Pick<Evidence, 'exchange'>>;

export interface KeyTrial {
  rule: Rule;
  apiKey: string | null;
}

export class Run {
  readonly findings = new Findings();
  /** Valid requests. A refusal is a finding, and ends the step. */
  readonly kiosk = methodsFor<Results>(async (operation, request) =>
    this.demand(await this.call(operation, request, 'valid')),
  );
  /** Valid requests that a correct PMS might refuse. */
  readonly attempt = this.sender('refusable');
  /** Requests that name something which does not exist. */
  readonly unknown = this.sender('unknown-id');
  readonly malformed = this.sender('malformed');

  readonly modules = new Set<ModuleName>(['basic']);
  /** The PMS's answer to a path that does not exist, as `signatureOf` gives it. */
  nowhere: string | undefined;
  surveyed = false;
  /** Operations that seemed absent and have not answered since. */
  readonly silent = new Map<OperationName, Exchange>();
  /** Bad keys to try on an operation's first valid request, as the invalid one proved nothing. */
  readonly keyTrials = new Map<OperationName, KeyTrial[]>();
  readonly bookings: Booking[] = [];
  readonly leftBehind: string[] = [];
  /** What the user named and the PMS did not show. */
  readonly notFound: string[] = [];
  /** By the PMS's clock. */
  now: Moment = '';
  /** The PMS checks no room in until it is paid. */
  paysFirst = false;
  /** The PMS wants a walk-in's price without the tourist tax. */
  taxApart = false;
  currency = '';
  language: string | undefined;
  latest!: Exchange;

  constructor(
    readonly line: Line,
    readonly options: CheckOptions,
  ) {}

  judge(rule: Rule, holds: boolean, grounds: Grounds): boolean {
    return this.findings.judge(rule, holds, () => ({ exchange: this.latest, ...grounds }));
  }

  /** Passes if the amount is any of those that a reading of the guide allows. The first is the one to report. */
  judgeAmount(
    rule: Rule,
    actual: Money,
    allowed: Money[],
    grounds: Omit<Grounds, 'expected' | 'actual'> & { what: string },
  ): boolean {
    if ([actual, ...allowed].some(Number.isNaN)) {
      this.findings.excuse(rule, 'An amount that it compares was missing from a reply.');
      return true;
    }
    const { what, ...rest } = grounds;
    return this.judge(rule, allowed.includes(actual), {
      expected: `${what} ${this.money(allowed[0] ?? 0)}`,
      actual: this.money(actual),
      ...rest,
    });
  }

  money(amount: Money): string {
    return formatMoney(amount, this.currency);
  }

  failed(rule: Rule): boolean {
    return this.findings.against(rule).length > 0;
  }

  /** The result of a success. Anything else ends the step, and a refusal breaks the given rule. */
  demand<N extends OperationName>(reply: Reply<N>, rule: Rule = rules.succeeds): ResultOf<N> {
    const { exchange, outcome, description } = reply;
    if (outcome !== 'unreadable') {
      const lostBody = exchange.request.method === 'DELETE' && /missing|required|not found|null/i.test(description);
      const cause = lostBody ? 'The body of the DELETE is probably not read.' : undefined;
      this.judge(rule, outcome === 'success', {
        exchange,
        expected: 'returnCode 0',
        actual: summary(reply),
        path: '$.returnCode',
        cause,
        fault: exchange.operation,
      });
    }
    if (outcome !== 'success')
      throw new Halt(`It needs ${exchange.request.method} ${new URL(exchange.request.url).pathname}, which failed.`);
    return reply.result as ResultOf<N>;
  }

  /** One part of a journey. If it cannot go on, the rules of its topics are told why, and the run continues. */
  async step<T>(title: string, topics: string[], work: () => Promise<T>): Promise<T | undefined> {
    const before = { ...this.findings.breaches };
    let result: T | undefined;
    let halted = false;
    try {
      result = await work();
    } catch (error) {
      // A field that was reported missing can trip a journey. With no such report, the fault is ours.
      const tripped = [rules.fields, rules.types, rules.dates].some((rule) => this.failed(rule));
      if (!(error instanceof Halt) && !tripped) throw error;
      this.excuse(topics, error instanceof Halt ? error.message : 'A field that it needs was missing or unreadable.');
      halted = true;
    }
    const { must, should } = this.findings.breaches;
    const outcome = must > before.must ? 'fail' : halted ? 'not-run' : should > before.should ? 'warn' : 'pass';
    if (!this.line.interrupted) this.options.onStep?.({ title, outcome });
    return result;
  }

  excuse(topics: string[], reason: string): void {
    for (const rule of ruleList) if (topics.includes(topicOf(rule))) this.findings.excuse(rule, reason);
  }

  inspect(operation: Operation, exchange: Exchange, intent: Intent): Reply {
    this.latest = exchange;
    return inspect(
      { findings: this.findings, currency: this.currency, slowMs: this.options.slowMs ?? DEFAULT_SLOW_MS },
      operation,
      exchange,
      intent,
    );
  }

  judgeServed(operation: Operation, exchange: Exchange, served: boolean): void {
    const { status, description } = gistOf(exchange);
    const cause = whyAbsent(exchange);
    this.judge(rules.served, served, {
      exchange,
      expected: `${operation.method} ${operation.path}`,
      actual: `HTTP ${status} ${description}`.trim(),
      cause,
      fault: cause?.includes('WebDAV') ? 'verbs' : operation.name,
    });
  }

  private sender(intent: Intent): Replies {
    return methodsFor<Replies>((operation, request) => this.call(operation, request, intent));
  }

  private async call(operation: Operation, request: JsonObject, intent: Intent): Promise<Reply> {
    const fields = writeRequest(operation, request, this.currency);
    const valid = intent === 'valid' || intent === 'refusable';
    const letIn = valid ? await this.tryBadKeys(operation, fields) : undefined;
    const exchange = letIn ?? (await this.line.send(operation, fields));
    if (!this.isAbsent(operation, exchange, valid)) return this.inspect(operation, exchange, intent);
    this.latest = exchange;
    return unread(exchange);
  }

  /** A request for an unknown id may get a 404 about that id, so only a valid one can prove an operation missing. */
  private isAbsent(operation: Operation, exchange: Exchange, valid: boolean): boolean {
    const earlier = this.silent.get(operation.name);
    if (!valid) return earlier !== undefined && signatureOf(exchange) === signatureOf(earlier);
    const { status, returnCode } = gistOf(exchange);
    const unmistakable = returnCode === undefined || status === 405 || status === 501;
    const absent = saysAbsent(exchange, this.nowhere) && (unmistakable || earlier !== undefined);
    if (absent) this.silent.set(operation.name, exchange);
    else this.silent.delete(operation.name);
    if (!(absent && operation.optional)) this.judgeServed(operation, exchange, !absent);
    return absent;
  }

  /** If a bad key gets through, that request stands in for the real one, so nothing is done twice. */
  private async tryBadKeys(operation: Operation, fields: JsonObject): Promise<Exchange | undefined> {
    const trials = this.keyTrials.get(operation.name) ?? [];
    for (let trial = trials.shift(); trial; trial = trials.shift()) {
      const exchange = await this.line.send(operation, fields, trial.apiKey);
      const { status, returnCode } = gistOf(exchange);
      if (status === 0) return exchange;
      const accepted = status < 300 && returnCode === 0;
      this.judge(trial.rule, !accepted, { exchange, expected: 'a refusal', actual: 'success' });
      if (accepted) return exchange;
    }
    return undefined;
  }
}
