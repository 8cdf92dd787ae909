// Records how the PMS answered each operation, and decides from that which operations and modules it has.
import type { ModuleName } from '../../../contract/operation.js';
import { type OperationName, operationList, operations } from '../../../contract/operations/index.js';
import { sizeOf } from '../../transcript/exchange.js';
import { type Call, isLost, isValidRequest } from './call.js';
import { keepLast } from './recent.js';

const CALLS_KEPT = 64;

export interface OperationRecord<N extends OperationName = OperationName> {
  recent: Call<N>[];
  probe?: Call<N>;
  /** A call whose reply says that the operation does not exist. Any other reply clears it. */
  missing?: Call<N>;
  answered?: true;
  /** The latest valid request that succeeded, that was refused, and that got any reply. */
  done?: Call<N>;
  refused?: Call<N>;
  replied?: Call<N>;
  /**
   * `lost` counts consecutive requests without a reply.
   * `silence` is the first call that timed out as the second or later of them.
   */
  lost: number;
  silence?: Call<N>;
  /** For each kind of bad key that was sent: whether any such request got a reply. */
  keyReplies: { none?: boolean; wrong?: boolean };
  /** The HTTP status and returnCode of its first two different refusals. */
  refusalCodes: Set<string>;
  /** It refused a read that a working operation answers. */
  refusedRealData?: true;
  /** It gave a reply that is not a refusal, so the operation is implemented. */
  reacted?: true;
}

/** unsettled: every request was refused, but none of them was a read that a working module must answer. */
export type Presence = 'present' | 'absent' | 'unsettled' | 'not-asked';

/** Undefined if the reply is not a refusal. A 401 is about the key, and says nothing about the operation. */
function refusalCodeOf({ outcome, returnCode, exchange }: Call): string | undefined {
  const status = exchange.reply?.status ?? 0;
  const isRefusal = returnCode !== undefined ? outcome !== 'done' : status >= 400 && status < 500;
  return isRefusal && status !== 401 ? `${status} ${returnCode}` : undefined;
}

export class Capabilities {
  /** The PMS's reply to a path that does not exist. */
  unknownPathReply: string | undefined;
  /** The key that the PMS accepts. */
  apiKey = '';
  lastReply = 0;
  /** The number of lost replies after which the operation's next request got a reply. */
  singleLosses = 0;
  lastWrite: Call | undefined;
  private readonly records = new Map<OperationName, OperationRecord>();

  constructor(
    private readonly declared?: ModuleName[],
    private readonly expected: ModuleName[] = [],
  ) {}

  of<N extends OperationName>(name: N): OperationRecord<N> {
    if (!this.records.has(name))
      this.records.set(name, { recent: [], lost: 0, keyReplies: {}, refusalCodes: new Set() });
    return this.records.get(name) as OperationRecord<N>;
  }

  /** The valid calls that succeeded, oldest first. */
  results<N extends OperationName>(name: N): Call<N>[] {
    return this.of(name).recent.filter((call) => call.outcome === 'done' && isValidRequest(call as Call));
  }

  /** The operations that were called between two reads, the latest first. */
  calledBetween(since: Call | undefined, read: Call): OperationName[] {
    const isBetween = (call: Call): boolean =>
      call !== since && call !== read && call.ended > (since?.started ?? 0) && call.started < read.ended;
    return [...this.records.values()]
      .flatMap(({ recent }) => recent.findLast(isBetween) ?? [])
      .sort((one, other) => other.started - one.started)
      .map(({ name }) => name);
  }

  /** For each operation, keeps the latest call and the earlier ones whose bodies fit in `characters`. */
  shrinkTo(characters: number): void {
    for (const { recent } of this.records.values()) {
      let total = 0;
      const newestTooLarge = recent.slice(0, -1).findLastIndex(({ exchange }) => {
        total += sizeOf(exchange);
        return total > characters;
      });
      recent.splice(0, newestTooLarge + 1);
    }
  }

  note(call: Call): void {
    const record: OperationRecord = this.of(call.name);
    const { outcome, trouble } = call;
    keepLast(record.recent, call, CALLS_KEPT);
    if (call.key !== 'right') record.keyReplies[call.key] ||= !isLost(call);
    if (isLost(call) && call.key === 'right' && ++record.lost > 1 && trouble === 'silence') record.silence ??= call;
    if (isLost(call) || trouble === 'throttled') return;
    this.lastReply = call.ended;
    if (operations[call.name].method !== 'GET' && outcome === 'done') this.lastWrite = call;
    if (call.key !== 'right') return;
    this.apiKey = call.exchange.request.headers['API-Key'] ?? '';
    if (record.lost === 1) this.singleLosses++;
    record.lost = 0;
    if (call.tag?.kind === 'survey') record.probe ??= call;
    if (record.missing && outcome === 'done') this.doubtUnknownPathReply(record.missing);
    record.missing =
      trouble === 'missing' ? (record.missing && !isValidRequest(call) ? record.missing : call) : undefined;
    if (!record.missing) this.noteAnswer(record, call);
    if (!isValidRequest(call)) return;
    record.replied = call;
    if (outcome === 'done') record.done = call;
    if (outcome === 'refused') record.refused = call;
  }

  lacks(module: ModuleName): boolean {
    return this.presenceOf(module) === 'absent';
  }

  has(module: ModuleName): boolean {
    return this.presenceOf(module) === 'present';
  }

  /** The user has not said which modules there are, and this one has not shown that it works. */
  needsProbe(module: ModuleName): boolean {
    return !this.declared && !this.has(module);
  }

  /** The words of a refusal decide nothing, because they can be in any language. */
  presenceOf(module: ModuleName): Presence {
    if (module === 'basic' || this.expected.includes(module)) return 'present';
    if (this.declared) return this.declared.includes(module) ? 'present' : 'absent';
    const records = operationList.flatMap((each): OperationRecord | [] =>
      each.module === module ? this.of(each.name) : [],
    );
    if (records.some(({ reacted, silence }) => reacted || silence)) return 'present';
    const codes = new Set(records.flatMap(({ refusalCodes }) => [...refusalCodes]));
    if (codes.size === 0) return records.some(({ missing }) => missing) ? 'absent' : 'not-asked';
    // The traffic of another sender has no probes. There, a refusal is an ordinary reply.
    if (codes.size > 1 || !records.some(({ probe }) => probe)) return 'present';
    return records.some(({ refusedRealData }) => refusedRealData) ? 'absent' : 'unsettled';
  }

  private noteAnswer(record: OperationRecord, call: Call): void {
    record.answered = true;
    const code = refusalCodeOf(call);
    if (!code) record.reacted = true;
    else if (record.refusalCodes.size < 2) record.refusalCodes.add(code);
    if (code && call.tag?.what === 'real-data') record.refusedRealData = true;
  }

  /**
   * An operation that seemed to be missing has worked. If its earlier reply was an ordinary HTTP 200 refusal, then
   * this PMS gives that refusal for unknown ids too, and it does not prove that any operation is missing.
   */
  private doubtUnknownPathReply({ answer, exchange }: Call): void {
    if (answer !== this.unknownPathReply || exchange.reply?.status !== 200) return;
    this.unknownPathReply = undefined;
    for (const record of this.records.values()) {
      if (record.missing?.answer !== answer) continue;
      this.noteAnswer(record, record.missing);
      record.missing = undefined;
    }
  }
}
