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
    if (!this.tracks.has(name)) this.tracks.set(name, { recent: [], lost: 0 });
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
    track.missing = trouble === 'missing' ? (track.missing && !isGenuine(call) ? track.missing : call) : undefined;
    if (!track.missing) track.answered = true;
    if (!isGenuine(call)) return;
    track.replied = call;
    if (outcome === 'done') track.done = call;
    if (outcome === 'refused') track.refused = call;
  }

  /** It was asked, and is not there. A module that was never reached is neither had nor lacked. */
  lacks(module: ModuleName): boolean {
    return (
      !this.has(module) &&
      operationList.some(
        (each) => each.module === module && (this.of(each.name).missing || this.of(each.name).answered),
      )
    );
  }

  has(module: ModuleName): boolean {
    if (module === 'basic' || this.expected.includes(module)) return true;
    if (this.declared) return this.declared.includes(module);
    const tracks = operationList.flatMap((each): Track | [] => (each.module === module ? this.of(each.name) : []));
    if (tracks.some(({ done }) => done)) return true;
    if (!tracks.some(({ answered, silence }) => answered || silence)) return false;
    // One refusal, word for word, for a whole module: it is switched off, whatever language says so.
    const calls = tracks.flatMap(({ recent }) => recent).filter(({ key }) => key === 'right');
    const [first] = calls;
    const alike = calls.every(({ outcome, answer }) => outcome === 'refused' && answer === first?.answer);
    // A terse PMS may answer -1 to all that names an unknown room, so there a real room has the last word.
    const terse = module === 'stay' && first?.returnCode === -1 && !this.of('stay').refused;
    return !alike || terse || !tracks.some(({ probe }) => probe);
  }
}
