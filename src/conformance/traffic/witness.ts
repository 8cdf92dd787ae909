// Judges traffic that somebody else sends, one exchange at a time, in bounded memory.
import { cutShort } from '../../../contract/json.js';
import { type OperationName, operations } from '../../../contract/operations/index.js';
import { messageOf } from '../../setup/errors.js';
import { sizeOf } from '../../transcript/exchange.js';
import { gistOf } from '../../transcript/gist.js';
import { Redactor } from '../../transcript/redact.js';
import { Judge } from '../judge.js';
import { bookingNamedBy } from '../ledger/bookings.js';
import type { Call, Recorded } from '../ledger/call.js';
import type { Entry } from '../ledger/ledger.js';
import { Recent } from '../ledger/recent.js';
import { describeTag } from '../ledger/tags.js';
import type { Result } from '../reports/report.js';
import { brokenResult } from '../reports/results.js';
import { type Finding, Findings } from '../rules/findings.js';
import type { Selection } from '../selection.js';
import { Confirmations } from './confirmations.js';
import { isSound, rules as kioskRules } from './requests.js';

export const KEPT_EXCHANGES = 2000;
const KEPT_CHARACTERS = 32 * 1024 * 1024;
/** How far back a finding's words may have been quoted from. */
const CONTEXT = 40;

export interface Occurrence {
  finding: Finding;
  side: 'pms' | 'kiosk';
  isFirst: boolean;
}

/** What one exchange came to. */
export interface Heard {
  exchange: Recorded;
  call?: Call;
  /** The code or id of the booking that it is about. */
  booking?: string;
  found: Occurrence[];
  notes: string[];
  /** The numbers of the writes that it confirms. */
  confirms: number[];
}

function bookingIn({ booking, changes, stay, call }: Entry): string | undefined {
  const known = booking ?? stay?.room.booking ?? changes[0]?.room.booking;
  const label = known?.code ?? known?.id ?? bookingNamedBy(call);
  return label && cutShort(label, 60);
}

export class Witness {
  readonly judge: Judge;
  readonly kiosk = new Findings();
  readonly confirmations = new Confirmations();
  readonly calls = new Map<OperationName, number>();
  /** How many exchanges were not judged, by the reason. */
  readonly unjudged = new Map<string, number>();
  count = 0;
  private readonly kept = new Set<Recorded>();
  private readonly latest = new Recent<number, Recorded>(CONTEXT);
  private keptCharacters = 0;
  private readonly acceptedKeys = new Recent<string, true>(100);
  private news: Pick<Heard, 'found' | 'notes'> = { found: [], notes: [] };

  /** `secrets` and `curlWords` are those of our own way to the PMS, if we have one. */
  constructor(
    readonly selection: Selection,
    private readonly secrets: string[] = [],
    readonly curlWords: string[] = [],
  ) {
    this.judge = new Judge({ othersWrite: true, slowMs: selection.slowMs, localTime: selection.localTime });
    this.judge.findings.onRemark = (text) => this.news.notes.push(text);
    this.judge.findings.onBroken = (finding, isFirst) => {
      const { found } = this.news;
      const isRepeat = found.some(({ finding: { rule, fault } }) => rule === finding.rule && fault === finding.fault);
      if (selection.chosen.has(finding.rule) && !isRepeat) found.push({ finding, side: 'pms', isFirst });
    };
    this.kiosk.onBroken = (finding, isFirst) => this.news.found.push({ finding, side: 'kiosk', isFirst });
  }

  /** Takes exchanges in the order of `turnOf`, and numbers them. It never throws. */
  hear(exchange: Recorded, raced = false): Heard {
    exchange.number = ++this.count;
    const heard: Heard = { exchange, found: [], notes: [], confirms: [] };
    this.news = heard;
    this.keep(exchange);
    try {
      const entry = this.screen(exchange) && this.judge.hearOne(exchange, raced);
      if (entry) {
        const faulted = new Set(heard.found.map(({ finding }) => finding.exchange.number));
        [heard.call, heard.booking] = [entry.call, bookingIn(entry)];
        heard.confirms = this.confirmations.note(entry, heard.booking, faulted);
      }
    } catch (error) {
      exchange.tag = { kind: 'unjudged', what: 'internal-error' };
      heard.notes.push(`The judging failed: ${messageOf(error)}`);
      this.judge.errors.add('the reading of a call', error);
      this.judge.ledger.loseTrack();
    }
    if (exchange.tag) this.tally(1, describeTag(exchange.tag));
    return heard;
  }

  /** For calls that passed unseen. */
  miss(count: number, why: string): void {
    this.judge.ledger.loseTrack();
    this.tally(count, why);
  }

  /** The latest exchanges, and those that a finding rests on. */
  transcript(): Recorded[] {
    const cited = [...this.judge.findings.all(), ...this.kiosk.all()].flatMap(({ exchange, readBack }) => [
      exchange,
      readBack ?? exchange,
    ]);
    return [...new Set([...cited, ...this.kept])].sort((one, other) => one.number - other.number);
  }

  redactorFor(exchanges: Recorded[]): Redactor {
    const keys = new Set(exchanges.map(({ request }) => request.headers['API-Key'] ?? ''));
    return new Redactor([...this.secrets, ...keys], exchanges);
  }

  /** For what is shown as it happens. */
  redactorNow(...more: Recorded[]): Redactor {
    return this.redactorFor([...this.latest.values(), ...more]);
  }

  resultOf({ finding, side }: Occurrence, redactor = this.redactorNow(finding.exchange)): Result {
    const reporting = { redactor, curlWords: this.curlWords, known: this.selection.known };
    return brokenResult(finding, this.judge.ledger, reporting, side);
  }

  private tally(count: number, why: string): void {
    this.unjudged.set(why, (this.unjudged.get(why) ?? 0) + count);
  }

  private keep(exchange: Recorded): void {
    this.latest.set(exchange.number, exchange);
    this.kept.add(exchange);
    this.keptCharacters += sizeOf(exchange);
    for (const oldest of this.kept) {
      if (this.kept.size <= KEPT_EXCHANGES && this.keptCharacters <= KEPT_CHARACTERS) break;
      this.kept.delete(oldest);
      this.keptCharacters -= sizeOf(oldest);
    }
  }

  /** Judges the kiosk's side. False if this is no operation. */
  private screen(exchange: Recorded): boolean {
    const { operation, request, reply } = exchange;
    this.kiosk.current = exchange;
    if (!operation) {
      const actual = `${request.method} ${new URL(request.url).pathname}`;
      return this.kiosk.judge(kioskRules.path, false, {
        expected: 'an operation',
        actual,
        fault: cutShort(actual, 80),
      });
    }
    this.calls.set(operation, (this.calls.get(operation) ?? 0) + 1);
    const key = request.headers['API-Key'] ?? '';
    const isTurnedAway = reply?.status === 401 || reply?.status === 403;
    this.kiosk.judge(kioskRules.key, exchange.key !== 'none' && !isTurnedAway, () => ({
      expected: 'a key that the PMS takes',
      actual: exchange.key === 'none' ? 'none' : `one that gets HTTP ${reply?.status}`,
    }));
    if (exchange.key === 'right' && reply && (isTurnedAway || !this.acceptedKeys.has(key))) {
      // A PMS may refuse a key as it refuses anything else. Until it has taken one, a refusal may be about that.
      const { returnCode = 0 } = gistOf(exchange);
      if (isTurnedAway || (returnCode < 0 && reply.status < 500)) exchange.key = 'wrong';
      else if (reply.status < 300) this.acceptedKeys.set(key, true);
    }
    if (!exchange.tag && !isSound(operations[operation], exchange, this.kiosk, this.judge.findings))
      exchange.tag = { kind: 'unjudged', what: 'invalid-request' };
    return true;
  }
}
