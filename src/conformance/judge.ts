// Exchanges in, findings out. It sends nothing, so it judges a recorded list as it does a live run.
import { operations } from '../../contract/operations/index.js';
import { signatureOf } from '../transcript/gist.js';
import { InternalErrors } from './internal-errors.js';
import { type Call, type Recorded, spanOf, turnOf } from './ledger/call.js';
import { type Entry, Ledger, type Setting } from './ledger/ledger.js';
import type { Room } from './ledger/room.js';
import { Findings } from './rules/findings.js';
import { subjects } from './rules/index.js';
import type { Court, Subject } from './rules/rule.js';
import { readCall } from './rules/wire/read.js';

export interface JudgeOptions extends Setting, Partial<Pick<Court, 'slowMs' | 'localTime'>> {}

function overlapping(exchanges: readonly Recorded[]): Set<Recorded> {
  const found = new Set<Recorded>();
  let longest: Recorded | undefined;
  for (const exchange of exchanges.toSorted((one, other) => spanOf(one)[0] - spanOf(other)[0])) {
    if (longest && spanOf(exchange)[0] < spanOf(longest)[1]) found.add(exchange).add(longest);
    if (!longest || spanOf(exchange)[1] > spanOf(longest)[1]) longest = exchange;
  }
  return found;
}

/** In the order in which the ledger takes them. */
export function inTurns(exchanges: readonly Recorded[]): { exchange: Recorded; raced: boolean }[] {
  const raced = overlapping(exchanges);
  return exchanges
    .map((exchange) => ({ exchange, turn: turnOf(exchange), raced: raced.has(exchange) }))
    .sort((one, other) => one.turn - other.turn);
}

const partOf = ({ rules }: Subject): string => `the rules near ${Object.values(rules)[0]?.id ?? 'effect.only-own'}`;
const parts = new Map(subjects.map((subject) => [subject, partOf(subject)]));

export class Judge implements Court {
  readonly ledger: Ledger;
  readonly findings = new Findings();
  readonly errors = new InternalErrors();
  readonly slowMs: number;
  readonly localTime: Court['localTime'];

  constructor({ slowMs = 2000, localTime, ...setting }: JudgeOptions = {}) {
    this.ledger = new Ledger(setting);
    this.slowMs = slowMs;
    this.localTime = localTime;
  }

  /** Exchanges that overlap in time must come in one batch. */
  hear(exchanges: readonly Recorded[]): Map<Recorded, Call> {
    const calls = new Map<Recorded, Call>();
    for (const { exchange, raced } of inTurns(exchanges)) {
      const entry = this.errors.contain('the reading of a reply', () => this.hearOne(exchange, raced));
      if (entry) calls.set(exchange, entry.call);
    }
    return calls;
  }

  /** For a caller that keeps the turns itself. */
  hearOne(exchange: Recorded, raced: boolean): Entry | undefined {
    if (!exchange.operation) {
      if (exchange.tag) this.ledger.service.nowhere = signatureOf(exchange);
      return undefined;
    }
    if (raced) this.findings.raced.add(exchange);
    this.findings.current = exchange;
    const rooms: Room[] = [];
    this.findings.rooms = rooms;
    const entry = this.ledger.enter(readCall(operations[exchange.operation], exchange, raced, this));
    if (exchange.tag?.kind === 'unjudged') return entry;
    rooms.push(...(entry.booking?.rooms ?? this.ledger.bookings.namedBy(entry.call).rooms));
    const shown = entry.call.name === 'stay' && this.ledger.bookings.behind(entry.call.result ?? {});
    if (shown && !rooms.includes(shown)) rooms.push(shown);
    for (const [subject, part] of parts) this.errors.contain(part, () => subject.judge?.(entry, this));
    return entry;
  }

  conclude(): void {
    this.errors.contain('a delayed rule', () => this.findings.resume());
    this.findings.rooms = [];
    for (const [subject, part] of parts) this.errors.contain(part, () => subject.conclude?.(this));
  }
}
