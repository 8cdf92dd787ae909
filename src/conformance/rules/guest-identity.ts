// Who is the same guest, and which guests must be accepted. The guide only implies these rules.
import type { Guest } from '../../../contract/models.js';
import type { Call } from '../ledger/call.js';
import type { Entry, Ledger } from '../ledger/ledger.js';
import { type Change, changesBy, freePlacesIn, type Room, sameDocument } from '../ledger/room.js';
import { type Evidence, shownBy, verify, wrongAnswer } from './outcome.js';
import type { Rule } from './rule.js';

const newGuest = { section: '6.4', operation: 'newGuest', level: 'should' } as const;

const unusualGuestIn = ({ call, changes: [change] }: Entry): Change<'newGuest'> | undefined =>
  call.name === 'newGuest' && call.tag?.kind === 'unusual' ? (change as Change<'newGuest'> | undefined) : undefined;

/** The id of the guest with the same document, in any of these rooms. */
const idIn = (rooms: Room[], { request }: Call<'newGuest'>): string | null | undefined =>
  rooms.flatMap(({ booked }) => booked.shown?.room.guest ?? []).find((guest) => sameDocument(guest, request.guest))
    ?.guestId;

const otherRooms = ({ room }: Change, { bookings }: Ledger): Room[] =>
  bookings.rooms().filter((other) => other !== room);

const hasFreePlace = ({ before }: Change): boolean => !!before && freePlacesIn(before) > 0;

const wrongId = ({ result }: Call<'newGuest'>, expected: string): Evidence => ({
  expected,
  actual: `guestId ${result?.guestId}`,
  path: '$.result.guestId',
  family: 'guest identity',
});

const returning: Rule = {
  ...newGuest,
  id: 'guest.returning',
  deep: true,
  comparesState: true,
  text: 'A guest keeps the same guestId in another booking. A guest with no document keeps it within the same room.',
  problem: 'NewGuest gave a new guestId to a guest whom the PMS knows from another booking.',
  impact: 'The hotel has two records for one person.',
  harm: 'minor',
  fix: 'Look for the document among all guests, not only among the guests of this booking.',
  *check(entry, ledger) {
    const change = unusualGuestIn(entry);
    if (!change?.call.result) return;
    const { call, room } = change;
    const known = call.tag?.what === 'returning-guest' && idIn(otherRooms(change, ledger), call);
    if (known) yield verify(known === call.result?.guestId, wrongId(call, `guestId ${known}`));
    if (call.tag?.what !== 'no-document-again') return;
    const first = changesBy(room.history, 'newGuest').find(
      (other) => other.call.tag?.what === 'no-document-again' && other.call.result,
    );
    yield verify(first?.call.result?.guestId === call.result?.guestId, {
      ...wrongId(call, `guestId ${first?.call.result?.guestId}`),
      problem: 'NewGuest added the same guest twice to one room, because the guest has no document.',
      fix: "If a guest has no document, look for the same name and birthdate among the room's guests.",
    });
  },
};

const lookAlike: Rule = {
  ...newGuest,
  id: 'guest.look-alike',
  deep: true,
  comparesState: true,
  text: 'Two people from different countries are two guests, even if their documents have the same number.',
  problem: 'NewGuest gave one guestId to two people from different countries whose documents have the same number.',
  impact: "One guest's registration overwrites another's.",
  harm: 'other-guest',
  fix: 'Find an existing guest by document type, number and nationality together.',
  *check(entry) {
    const change = unusualGuestIn(entry);
    if (!change?.call.result || change.call.tag?.what !== 'same-number-other-country') return;
    const known = idIn([change.room], change.call);
    if (known) yield verify(known !== change.call.result.guestId, wrongId(change.call, 'a new guestId'));
  },
};

const kept: Rule = {
  ...newGuest,
  id: 'guest.kept',
  deep: true,
  comparesState: true,
  text: 'An empty field in NewGuest does not erase the stored value.',
  problem: "NewGuest erased a guest's stored values, because those fields were empty in the request.",
  impact: "A scanned document has no e-mail or telephone, so the hotel loses the guest's contact data.",
  harm: 'wrong-data',
  fix: 'When you update a guest, change only the fields that have a value.',
  *check({ call: read, observations }) {
    for (const { was, is, changes, path } of observations) {
      const call = changesBy(changes, 'newGuest').at(-1)?.call;
      if (call?.tag?.what !== 'empty-fields' || call.outcome !== 'done') continue;
      const [before, now] = [was, is].map((shown) =>
        shown?.room.guest.find((guest) => sameDocument(guest, call.request.guest)),
      );
      const lost = (['email', 'mobile', 'street', 'city'] as const).filter(
        (field) => before?.[field] && now && !now[field],
      );
      yield verify(lost.length === 0, {
        ...shownBy(call, read, `${path}.room.guest`),
        expected: `${lost.join(', ')} as before`,
        actual: `${lost.join(', ')} empty`,
      });
    }
  },
};

/** A hotel may have limits on scripts, lengths and ages. Such a guest is far from all of them. */
const isEveryday = (sent: Guest): boolean =>
  !!sent.firstName &&
  sent.idTypeName === 'P' &&
  /^(19[3-9]|200)/.test(sent.birthdate ?? '') &&
  Object.values(sent).every((value) => /^[ -ÿŠ’]{0,50}$/.test(String(value)));

/** A hotel may also refuse a guest because no place is free, or because it locks its records at check-in. */
function dependsOnValues(change: Change<'newGuest'>): boolean {
  const { call, room } = change;
  if (!idIn([room], call)) return hasFreePlace(change);
  const wasCorrectedInHouse = ({ from, call: other, before }: Change<'newGuest'>): boolean =>
    from === 'in' && !!other.result && !!before?.room.guest.some((guest) => sameDocument(guest, call.request.guest));
  return room.state === 'due' || changesBy(room.history, 'newGuest').some(wasCorrectedInHouse);
}

const everyday: Rule = {
  ...newGuest,
  id: 'guest.everyday',
  text: 'NewGuest accepts an adult with an ordinary Western name, address and dates.',
  problem: 'NewGuest refused a guest with ordinary values.',
  impact: "A guest with a name such as O'Neill cannot register at the kiosk.",
  harm: 'blocks-guest',
  fix: 'Pass values to SQL as parameters. Allow apostrophes, hyphens, spaces and any real date.',
  *check(entry) {
    const change = unusualGuestIn(entry);
    const values = change?.call.tag?.kind === 'unusual' && change.call.tag.guestValues;
    if (!change || !values || !dependsOnValues(change)) return;
    const { call } = change;
    if (call.outcome !== 'done' && call.outcome !== 'refused') return;
    if (isEveryday(call.request.guest))
      yield verify(call.outcome === 'done', {
        ...wrongAnswer(call),
        problem: `NewGuest refused a guest with ${values}.`,
        room: change.room,
        topics: ['refusal'],
      });
    else if (call.outcome === 'refused')
      yield { kind: 'note', text: `The PMS refused a guest with ${values}. The guide allows that.` };
  },
};

const documents: Rule = {
  ...newGuest,
  id: 'guest.documents',
  section: '5.1',
  deep: true,
  text: 'NewGuest accepts every type of identity document that the guide lists.',
  problem: 'NewGuest refused a type of identity document that the guide lists.',
  impact: 'A guest with a residence permit or a driving licence cannot register at the kiosk.',
  harm: 'blocks-guest',
  fix: 'Accept the idTypeName values X, N, I and C, as well as P and D.',
  *check(entry) {
    const change = unusualGuestIn(entry);
    const type = change?.call.request.guest.idTypeName ?? '';
    if (!change || !['X', 'N', 'I', 'C'].includes(type) || !hasFreePlace(change)) return;
    const { call } = change;
    if (call.outcome === 'done' || call.tag?.what === 'listed-document')
      yield verify(call.outcome === 'done', wrongAnswer(call, `returnCode 0 for idTypeName "${type}"`));
  },
};

export const rules = { returning, lookAlike, kept, everyday, documents };
