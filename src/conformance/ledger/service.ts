// What the PMS has answered to each operation, and so which operations and modules it has.
import type { ModuleName } from '../../../contract/operation.js';
import { type OperationName, operationList, operations } from '../../../contract/operations/index.js';
import { type Call, isGenuine } from './call.js';
import { keepLast } from './recent.js';

const CALLS_KEPT = 64;

export interface Track<N extends OperationName = OperationName> {
  recent: Call<N>[];
  probe?: Call<N>;
  /** Says that there is no such operation. Cleared by any other answer. */
  missing?: Call<N>;
  answered?: true;
  /** The latest genuine request that was done, refused, and given any reply. */
  done?: Call<N>;
  refused?: Call<N>;
  replied?: Call<N>;
  /** How many requests in a row have got no reply, and the first time that it came to two. */
  lost: number;
  silence?: Call<N>;
  /** The HTTP status and returnCode of its first two different refusals. */
  refusalCodes: Set<string>;
  /** It refused a read that a working operation answers. */
  refusedRealData?: true;
  /** It gave an answer that is not a refusal, so some code is behind it. */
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

export class Service {
  /** What the PMS answers for a path that no PMS has. */
  nowhere: string | undefined;
  /** The key that the PMS takes. */
  apiKey = '';
  lastReply = 0;
  /** Lost replies that the next request did not repeat. */
  blips = 0;
  lastWrite: Call | undefined;
  private readonly tracks = new Map<OperationName, Track>();

  constructor(
    private readonly declared?: ModuleName[],
    private readonly expected: ModuleName[] = [],
  ) {}

  of<N extends OperationName>(name: N): Track<N> {
    if (!this.tracks.has(name)) this.tracks.set(name, { recent: [], lost: 0, refusalCodes: new Set() });
    return this.tracks.get(name) as Track<N>;
  }

  /** The genuine calls that were done, oldest first. */
  results<N extends OperationName>(name: N): Call<N>[] {
    return this.of(name).recent.filter((call) => call.outcome === 'done' && isGenuine(call as Call));
  }

  note(call: Call): void {
    const track: Track = this.of(call.name);
    const { outcome, trouble } = call;
    keepLast(track.recent, call, CALLS_KEPT);
    const isLost = trouble === 'silence' || trouble === 'network';
    if (isLost && call.key === 'right' && ++track.lost > 1 && trouble === 'silence') track.silence ??= call;
    if (isLost || trouble === 'throttled') return;
    this.lastReply = call.ended;
    if (operations[call.name].method !== 'GET' && outcome === 'done') this.lastWrite = call;
    if (call.key !== 'right') return;
    this.apiKey = call.exchange.request.headers['API-Key'] ?? '';
    if (track.lost === 1) this.blips++;
    track.lost = 0;
    if (call.tag?.kind === 'survey') track.probe ??= call;
    if (track.missing && outcome === 'done') this.doubtUnknownPathReply(track.missing);
    track.missing = trouble === 'missing' ? (track.missing && !isGenuine(call) ? track.missing : call) : undefined;
    if (!track.missing) this.noteAnswer(track, call);
    if (!isGenuine(call)) return;
    track.replied = call;
    if (outcome === 'done') track.done = call;
    if (outcome === 'refused') track.refused = call;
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
    const tracks = operationList.flatMap((each): Track | [] => (each.module === module ? this.of(each.name) : []));
    if (tracks.some(({ reacted, silence }) => reacted || silence)) return 'present';
    const codes = new Set(tracks.flatMap(({ refusalCodes }) => [...refusalCodes]));
    if (codes.size === 0) return tracks.some(({ missing }) => missing) ? 'absent' : 'not-asked';
    // In another sender's traffic there is no survey, and a refusal is an ordinary answer.
    if (codes.size > 1 || !tracks.some(({ probe }) => probe)) return 'present';
    return tracks.some(({ refusedRealData }) => refusedRealData) ? 'absent' : 'unsettled';
  }

  private noteAnswer(track: Track, call: Call): void {
    track.answered = true;
    const code = refusalCodeOf(call);
    if (!code) track.reacted = true;
    else if (track.refusalCodes.size < 2) track.refusalCodes.add(code);
    if (code && call.tag?.what === 'real-data') track.refusedRealData = true;
  }

  /**
   * An operation that seemed to be missing has worked. If its earlier reply was an ordinary HTTP 200 refusal, then
   * this PMS gives that refusal for unknown ids too, and it does not prove that any operation is missing.
   */
  private doubtUnknownPathReply({ answer, exchange }: Call): void {
    if (answer !== this.nowhere || exchange.reply?.status !== 200) return;
    this.nowhere = undefined;
    for (const track of this.tracks.values()) {
      if (track.missing?.answer !== answer) continue;
      this.noteAnswer(track, track.missing);
      track.missing = undefined;
    }
  }
}
