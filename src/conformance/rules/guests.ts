// Who is in a room after NewGuest.
import { type Call, isValidRequest, UNREADABLE } from '../ledger/call.js';
import type { Entry, Ledger } from '../ledger/ledger.js';
import { VISIT_MS } from '../ledger/offers.js';
import { changesBy, sameDocument } from '../ledger/room.js';
import { describeTag } from '../ledger/tags.js';
import { ignoredUpdates } from './guest-data.js';
import { type Outcomes, shownBy, verify, violation, wrongAnswer } from './outcome.js';
import { registrationsIn } from './registrations.js';
import type { Rule } from './rule.js';

const newGuest = { section: '6.4', operation: 'newGuest', comparesState: true } as const;

/** A real kiosk may never read the reservation again. Then Stay must list the guests that it registered. */
function* checkListedInStay({ call: read, stay }: Entry, { bookings, capabilities }: Ledger): Outcomes {
  if (read.name !== 'stay' || !isValidRequest(read)) return;
  const { result } = read;
  if (!result || result.guests === UNREADABLE || result.isAvailable !== false) return;
  const isNew = ({ ended }: Call): boolean => ended <= read.started && ended > (stay?.since?.started ?? 0);
  const room = bookings.occupantOf(result);
  const checkIn = capabilities.results('checkIn').findLast(({ request }) => request.roomId === result.roomId);
  const reservationId = room?.booking.shown && room.state === 'in' ? room.booking.id : checkIn?.request.reservationId;
  for (const call of capabilities.results('newGuest').filter(isNew)) {
    const { request, result: { guestId } = {} } = call;
    const booked = bookings.withId(request.reservationId)?.rooms.find(({ roomId }) => roomId === request.roomId);
    const write = booked?.booked.pending.find((change) => change.call === call);
    const wasReadBack = booked && !write;
    const isThisStay = request.roomId === result.roomId && request.reservationId === reservationId;
    if (!isThisStay || wasReadBack || !guestId || read.started - call.ended > VISIT_MS) continue;
    const isListed = result.guests.some((guest) => guest.guestId === guestId || sameDocument(guest, request.guest));
    yield verify(isListed, {
      ...shownBy(call, read, '$.result.guests'),
      expected: `a guest with guestId ${guestId}`,
      actual: `the guestIds [${result.guests.map((guest) => guest.guestId)}]`,
      room: booked,
      topics: ['guests'],
      write,
    });
  }
}

const listed: Rule = {
  ...newGuest,
  id: 'guest.listed',
  level: 'must',
  main: true,
  text: 'After NewGuest, the room lists the guest under the guestId that NewGuest returned.',
  problem: 'NewGuest returned success, but the room does not list the guest.',
  impact: 'The guest is not registered, so the hotel has no data for the registration form or the police.',
  harm: 'wrong-data',
  fix: 'Store the guest, link the guest to the room with that roomId, and return the stored id.',
  *check(entry, ledger) {
    yield* checkListedInStay(entry, ledger);
    for (const { shown, guestId, where, change, observation, isAddedAgain, replaced } of registrationsIn(entry)) {
      if (isAddedAgain || replaced) continue;
      yield verify(shown?.guestId === guestId, {
        ...where,
        expected: `a guest with guestId ${guestId}`,
        actual: `the guestIds [${observation.is.room.guest.map((guest) => guest.guestId)}]`,
        topics: ['guests'],
        ...(shown
          ? {
              problem: 'NewGuest returned another guestId than the room lists for that guest.',
              family: 'guest identity',
            }
          : { write: change }),
      });
    }
  },
};

const ownId: Rule = {
  ...newGuest,
  id: 'guest.own-id',
  level: 'must',
  text: 'A guest with another document is another guest. That guest gets a new guestId, and replaces nobody.',
  problem: '{operation} gave a new guest the id or the place of another guest.',
  impact: "Another guest's registration is overwritten or lost.",
  harm: 'other-guest',
  fix: 'Find an existing guest only by document type, number and nationality. If there is none, add a new guest.',
  *check(entry) {
    for (const { known, replaced, guestId, where } of registrationsIn(entry)) {
      if (known) continue;
      const tookId = replaced?.guestId === guestId;
      yield verify(!replaced, {
        ...where,
        expected: `guest ${replaced?.guestId} as before, and a new guestId for the new guest`,
        actual: tookId ? `guestId ${guestId} for the new guest` : `no guest with guestId ${replaced?.guestId}`,
        family: 'guest identity',
        topics: ['guests', 'guest-data'],
        assumesControl: !tookId,
      });
    }
    const { call, observations } = entry;
    const [sold] = call.name === 'walkInCheckIn' && isValidRequest(call) ? observations : [];
    const ids = sold?.is.room.guest.flatMap(({ guestId }) => guestId ?? []) ?? [];
    if (sold)
      yield verify(new Set(ids).size === ids.length, {
        path: `${sold.path}.room.guest`,
        expected: 'another guestId for each guest',
        actual: `the guestIds [${ids}]`,
        family: 'guest identity',
      });
  },
};

/** The request that last registered this guest. A hotel may have its own demands of a new guest, or lock it at check-in. */
function earlierRegistration({ call, changes: [change] }: Entry): Call<'newGuest'> | undefined {
  if (call.name !== 'newGuest' || call.key !== 'right' || call.tag || change?.from !== 'due') return undefined;
  if (call.outcome === 'not-delivered' || call.returnCode === undefined) return undefined;
  return changesBy(change.room.history, 'newGuest')
    .map((other) => other.call)
    .findLast(
      (other) =>
        other !== call &&
        other.outcome === 'done' &&
        !other.tag &&
        sameDocument(other.request.guest, call.request.guest),
    );
}

const emptiesFields = (call: Call, earlier: Call<'newGuest'>): boolean =>
  call.name === 'newGuest' && Object.keys(earlier.request.guest).some((field) => !(field in call.request.guest));

const updated: Rule = {
  ...newGuest,
  id: 'guest.updated',
  level: 'must',
  text: 'NewGuest with a known document updates that guest. The guest keeps the guestId, is listed once, and shows the new data.',
  problem: 'NewGuest added a known guest again, instead of updating that guest.',
  impact: 'A guest who corrects a mistake is registered twice, or keeps the wrong data.',
  harm: 'wrong-data',
  fix: 'Before you insert a guest, look for the same document. If you find it, update that guest and return the same guestId.',
  *check(entry) {
    const earlier = earlierRegistration(entry);
    if (earlier && entry.call.outcome === 'refused' && !emptiesFields(entry.call, earlier))
      yield violation({
        ...wrongAnswer(entry.call),
        problem: 'NewGuest refused new data for a known guest.',
        family: 'guest identity',
      });
    for (const registration of registrationsIn(entry)) {
      const { known, isAddedAgain, guestId, where, observation } = registration;
      if (!known) continue;
      yield verify(!isAddedAgain, {
        ...where,
        expected: `guestId ${known.guestId}, and the guest listed once`,
        actual: `guestId ${guestId}, and the guestIds [${observation.is.room.guest.map((guest) => guest.guestId)}]`,
        family: 'guest identity',
        topics: ['guests'],
      });
      yield* ignoredUpdates(registration);
    }
  },
};

const emptyFields: Rule = {
  ...newGuest,
  id: 'guest.empty-fields',
  level: 'must',
  text: 'NewGuest accepts a guest with empty fields.',
  problem: 'NewGuest did not accept a guest with empty fields.',
  impact: 'A guest who gives no e-mail or address cannot register.',
  harm: 'blocks-guest',
  fix: 'Treat "" and null as "not known". Do this for date fields too.',
  *check(entry) {
    const earlier = earlierRegistration(entry);
    if (earlier && emptiesFields(entry.call, earlier))
      yield verify(entry.call.outcome === 'done', wrongAnswer(entry.call));
  },
};

const validated: Rule = {
  section: '6.4',
  operation: 'newGuest',
  id: 'guest.validated',
  level: 'should',
  text: 'NewGuest refuses a guest with a date that does not exist.',
  problem: 'NewGuest accepted a guest with a date that does not exist.',
  impact: "A scanning error goes into the guest's registration, and nobody notices it.",
  harm: 'wrong-data',
  fix: 'Validate each date against the calendar. The kiosk does not validate them.',
  *check({ call }) {
    if (
      call.name === 'newGuest' &&
      call.key === 'right' &&
      call.tag?.kind === 'nonsense' &&
      call.returnCode !== undefined
    )
      yield verify(call.outcome !== 'done', wrongAnswer(call, `a negative returnCode for ${describeTag(call.tag)}`));
  },
};

export const rules = { listed, ownId, updated, emptyFields, validated };
