// Who is in a room after NewGuest, and with what data.
import type { Guest } from '../../../contract/models.js';
import { type Call, isValidRequest, mayHaveActed, overlap, UNREADABLE, unreadableIn } from '../ledger/call.js';
import type { Entry } from '../ledger/ledger.js';
import type { Observation } from '../ledger/observations.js';
import { VISIT_MS } from '../ledger/offers.js';
import { type Change, changesBy, documentOf, partyOf, sameDocument } from '../ledger/room.js';
import { describeTag } from '../ledger/tags.js';
import { answerOf, shownBy } from './evidence.js';
import type { Evidence } from './findings.js';
import { compareGuest, identityOf } from './guest-data.js';
import { about, type Court, main, type Rule } from './legacy-rule.js';
import { rules as sideEffects } from './side-effects.js';

const guest = about('6.4', 'newGuest');

export const rules = {
  listed: guest.must(
    'guest.listed',
    'A new guest appears on their room, under the id that NewGuest returned.',
    'Link the guest to the room, and return the id that was stored.',
    main,
  ),
  stored: guest.must(
    'guest.stored',
    "A guest's fields read back as they were sent, but for case and spacing.",
    'Store each field in its own column, as UTF-8, and long enough.',
  ),
  allStored: guest.should(
    'guest.all-stored',
    'Address, contact and Spanish fields are kept, where the PMS shows them.',
    'Store every field of table 5.1.',
  ),
  ownId: guest.must(
    'guest.own-id',
    'A guest with another document is another guest, with another id, and replaces nobody.',
    'Match guests on document type, number and nationality.',
  ),
  updated: guest.must(
    'guest.updated',
    'The same document again updates that guest: one id, one entry, the new data.',
    'Look the document up before inserting, and overwrite what changed.',
  ),
  emptyFields: guest.must(
    'guest.empty-fields',
    'A guest with empty fields is accepted.',
    'Treat "" and null as "not known", in date fields too.',
  ),
  validated: guest.should(
    'guest.validated',
    'A guest with an impossible birthdate is refused.',
    'Check dates against the calendar. The kiosk does not.',
  ),
};

type Where = Pick<Evidence, 'exchange' | 'readBack' | 'path'>;

export function judgeGuestData(
  { findings }: Court,
  rule: Rule,
  sent: Guest,
  shown: Guest,
  where: Where,
  unreadable: ReadonlySet<string>,
): void {
  const { altered, dropped } = compareGuest(sent, shown, unreadable);
  for (const [against, harm] of [
    [rule, altered],
    [rules.allStored, dropped],
  ] as const) {
    if (harm) findings.judge(against, false, { ...where, ...harm, path: `${where.path}.${harm.path}` });
    else findings.passed(against);
  }
}

const differ = (one: Guest, other: Guest): boolean =>
  (['nationality', 'idTypeName', 'birthdate'] as const).some(
    (field) => one[field] && other[field] && one[field] !== other[field],
  );

function judgeReply(call: Call<'newGuest'>, { room, from }: Change, { findings }: Court): void {
  const { guest: sent } = call.request;
  const earlier = changesBy(room.history, 'newGuest').findLast(
    (other) =>
      other.call !== call &&
      other.call.outcome === 'done' &&
      !other.call.tag &&
      sameDocument(other.call.request.guest, sent),
  )?.call;
  // A hotel may have its own demands of a new guest, and may lock the record at check-in.
  if (!earlier || call.tag || from !== 'due' || call.outcome === 'not-delivered' || call.returnCode === undefined)
    return;
  const blanked = Object.keys(earlier.request.guest).some((field) => !(field in sent));
  if (blanked || call.outcome === 'refused')
    findings.judge(blanked ? rules.emptyFields : rules.updated, call.outcome === 'done', answerOf(call));
}

function judgeRegistered(
  call: Call<'newGuest'>,
  others: Call<'newGuest'>[],
  { was, is, path, room }: Observation,
  entry: Entry,
  court: Court,
): void {
  const { findings } = court;
  const { guest: sent } = call.request;
  const [before, now] = [was?.room.guest ?? [], is.room.guest];
  const withDocument = now.filter((known) => sameDocument(sent, known));
  const guestId = call.outcome === 'done' ? call.result?.guestId : withDocument[0]?.guestId;
  if (!guestId || !was) return;
  const where = shownBy(call, entry.call, `${path}.room.guest`);
  const unreadable = unreadableIn(call, entry.call);
  if (unreadable.has('idNumber')) {
    const listed = now.some((each) => (each.guestId ?? guestId) === guestId);
    findings.judge(rules.listed, listed, { ...where, expected: `guest ${guestId}`, actual: 'no guest with that id' });
    return;
  }
  // One number on a document of another country, or with another birthdate, may or may not be taken for the same guest.
  const akin = before.some((each) => sameDocument(sent, each) && differ(sent, each));
  if (akin && !before.some((each) => each.guestId === guestId)) return;
  const answered = (same: boolean): Guest[] =>
    others.flatMap(({ request, result }) =>
      result && sameDocument(request.guest, sent) === same ? { ...request.guest, ...result } : [],
    );
  const known = [...before.filter((each) => sameDocument(sent, each)), ...answered(true)][0];

  if (known) {
    const once = known.guestId === guestId && withDocument.length <= 1;
    const evidence = {
      ...where,
      expected: `guestId ${known.guestId}, and the guest in the room once`,
      actual: `guestId ${guestId}, and ${now.length} guests`,
      cause: 'The document is not looked up, so the guest is added again.',
    };
    if (!findings.judge(rules.updated, once, evidence)) return;
  } else {
    // With no place left, a PMS may put the newcomer in somebody's stead.
    const hadPlace = !court.ledger.setting.othersWrite && before.length + answered(false).length < partyOf(was);
    const isOurs = ({ guestId: id, firstName }: Guest): boolean =>
      firstName?.toUpperCase() !== sent.firstName?.toUpperCase() &&
      changesBy(room.history, 'newGuest').some((other) => other.call !== call && other.call.result?.guestId === id);
    const displaced = [
      ...before.filter((each) => (documentOf(each) ? !each.idNumber?.includes('*') : isOurs(each))),
      ...answered(false),
    ].find(
      (other) =>
        other.guestId === guestId ||
        (hadPlace && before.includes(other) && !now.some((still) => still.guestId === other.guestId)),
    );
    const actual = displaced?.guestId === guestId ? 'their id, given to the new guest' : 'that guest is gone';
    if (
      !findings.judge(rules.ownId, !displaced, {
        ...where,
        expected: `guest ${displaced?.guestId} left as they were`,
        actual,
      })
    )
      return;
  }

  const shown = now.find((each) => each.guestId === guestId) ?? withDocument[0];
  const elsewhere = entry.observations.some((other) => other.is.room.guest.some((each) => sameDocument(sent, each)));
  findings.judge(rules.listed, shown?.guestId === guestId, {
    ...where,
    expected: `a guest with guestId ${guestId}`,
    actual: shown ? `the guest, with guestId ${shown.guestId}` : `${now.length} guests, and not this one`,
    cause: shown
      ? 'NewGuest returns another id than it stores.'
      : elsewhere
        ? 'roomId is ignored: the guest is on another room.'
        : 'The guest is acknowledged and dropped, or not linked to the room.',
  });
  if (!shown && elsewhere) entry.comparisons = entry.comparisons.filter(({ fact }) => fact !== 'room.guest');
  // Of two records sent at once either may stand, and one that got no reply may not have landed.
  const unsure =
    others.some((other) => sameDocument(other.request.guest, sent) && overlap(other, call)) ||
    (known && call.outcome !== 'done');
  if (!shown || unsure || findings.failed(rules.updated)) return;
  const stale = known && !findings.failed(rules.stored) && !call.tag;
  judgeGuestData(
    court,
    stale ? rules.updated : rules.stored,
    sent,
    shown,
    {
      ...where,
      path: `${where.path}[${now.indexOf(shown)}]`,
    },
    unreadable,
  );
}

/** A guest whom no request has named keeps their name and document. */
function judgeBystanders({ was, is, since, changes, path }: Observation, read: Call, court: Court): void {
  if (changes.some(({ effect }) => effect.may?.includes('deposit')) || court.ledger.setting.othersWrite) return;
  for (const before of was?.room.guest ?? []) {
    const now = is.room.guest.find(({ guestId }) => guestId && guestId === before.guestId);
    const named = (court.ledger.people.registeredAt.get(documentOf(before)) ?? 0) > (since?.started ?? 0);
    const answered = changesBy(changes, 'newGuest').some(
      ({ call }) => mayHaveActed(call) && (call.result?.guestId ?? before.guestId) === before.guestId,
    );
    if (!now || named || answered) continue;
    const { altered } = compareGuest(identityOf(before), now, unreadableIn(since, read));
    const write = changes.at(-1)?.call ?? court.ledger.capabilities.lastWrite;
    const where = shownBy(write, read, `${path}.room.guest[${is.room.guest.indexOf(now)}].${altered?.path}`);
    if (altered)
      court.findings.judge(sideEffects.onlyOwn, false, {
        ...where,
        expected: `${altered.path} as before`,
        actual: altered.actual,
        fault: 'guest',
      });
  }
}

/** A real kiosk may never read the reservation again. Then Stay must list the guests that it registered. */
function judgeListedInStay(read: Call<'stay'>, { stay }: Entry, { findings, ledger }: Court): void {
  const { result } = read;
  if (!result || result.guests === UNREADABLE || result.isAvailable !== false) return;
  const sinceLastStay = ({ ended }: Call): boolean => ended <= read.started && ended > (stay?.since?.started ?? 0);
  const known = ledger.bookings.behind(result);
  const checkedIn = ledger.capabilities.results('checkIn').findLast(({ request }) => request.roomId === result.roomId);
  const reservationId =
    known?.booking.shown && known.state === 'in' ? known.booking.id : checkedIn?.request.reservationId;
  for (const call of ledger.capabilities.results('newGuest').filter(sinceLastStay)) {
    const { request, result: { guestId } = {} } = call;
    const booked = ledger.bookings.withId(request.reservationId)?.rooms.find(({ roomId }) => roomId === request.roomId);
    const wasReadBack = booked && !booked.booked.pending.some((change) => change.call === call);
    const isThisStay = request.roomId === result.roomId && request.reservationId === reservationId;
    if (!isThisStay || wasReadBack || !guestId || read.started - call.ended > VISIT_MS) continue;
    const isListed = result.guests.some((each) => each.guestId === guestId || sameDocument(each, request.guest));
    findings.judge(rules.listed, isListed, {
      ...shownBy(call, read, '$.result.guests'),
      expected: `a guest with guestId ${guestId}`,
      actual: `${result.guests.length} guests, and not this one`,
    });
  }
}

export function judge(entry: Entry, court: Court): void {
  const { call, changes } = entry;
  if (call.name === 'stay' && isValidRequest(call)) judgeListedInStay(call, entry, court);
  if (call.name === 'newGuest' && call.key === 'right') {
    if (changes[0]) judgeReply(call, changes[0], court);
    if (call.tag?.kind === 'nonsense' && call.returnCode !== undefined)
      court.findings.judge(
        rules.validated,
        call.outcome !== 'done',
        answerOf(call, `a refusal of ${describeTag(call.tag)}`),
      );
  }
  for (const observation of entry.observations) {
    if (observation.is.room.guest === UNREADABLE || observation.room.state === 'out') continue;
    const calls = changesBy(observation.changes, 'newGuest')
      .map((change) => change.call)
      .filter(mayHaveActed);
    for (const [index, each] of calls.entries()) {
      const superseded = calls.slice(index + 1).some((later) => sameDocument(later.request.guest, each.request.guest));
      if (isValidRequest(each) && !superseded && !court.findings.failed(rules.ownId))
        judgeRegistered(each, calls.slice(0, index).filter(isValidRequest), observation, entry, court);
    }
    // Where ids do not stand for people, there is no telling who is who.
    if (![rules.ownId, rules.updated].some((rule) => court.findings.failed(rule)))
      judgeBystanders(observation, call, court);
  }
}
