// A request that is almost right must not show a guest's data.
import type { Reservation } from '../../../contract/models.js';
import type { Call } from '../ledger/call.js';
import { documentOf } from '../ledger/room.js';
import { describeTag, type NearMiss } from '../ledger/tags.js';
import { type Evidence, verify } from './outcome.js';
import type { Rule } from './rule.js';

const normalized = (name: string): string =>
  name
    .normalize('NFD')
    .toUpperCase()
    .replace(/[^\p{L}\p{N}]/gu, '');

/** A PMS may match one word of a surname, the second surname, or the name of a company. */
function hasName({ reservationHolder: holder, reservationComponent: rooms }: Reservation, typed: string): boolean {
  const surnames = [holder, ...rooms.flatMap(({ room }) => room.guest)].flatMap(({ lastName1, lastName2 }) => [
    lastName1,
    lastName2,
  ]);
  return [...surnames, holder.isACompany ? holder.name : ''].some((name) =>
    [name ?? '', ...(name?.split(/[\s-]/) ?? [])].some(
      (word) => normalized(word) && normalized(word) === normalized(typed),
    ),
  );
}

const isAnswered = ({ key, outcome }: Call): boolean =>
  key === 'right' && (outcome === 'done' || outcome === 'refused');

const isNearMissSearch = (call: Call): call is Call<'reservation'> =>
  call.name === 'reservation' && call.tag?.kind === 'near-miss' && !call.request.bookingCode && isAnswered(call);

const foundBooking = ({ result }: Call<'reservation'>): Evidence => ({
  expected: 'an empty reservation',
  actual: `reservation ${result?.reservationId}`,
  path: '$.result',
});

const INCOMPLETE_SEARCHES: NearMiss[] = ['surname', 'surname-without-departure', 'no-search-term', 'code'];

const surname: Rule = {
  id: 'reservation.near-miss',
  level: 'should',
  section: '6.3',
  operation: 'reservation',
  text: 'Reservation finds no booking for a part of a surname, a mistyped surname, or a search with a missing parameter.',
  problem: 'Reservation returned a booking that does not match the search.',
  impact: "A person can open another guest's booking by guessing.",
  harm: 'other-guest',
  fix: 'Compare the whole surname with =, not with LIKE or a pattern. Require both lastName and departure.',
  *check({ call }) {
    if (!isNearMissSearch(call) || call.tag?.kind !== 'near-miss' || !INCOMPLETE_SEARCHES.includes(call.tag.what))
      return;
    const { tag, result, request } = call;
    const isRealMatch = result && tag.what === 'surname' && hasName(result, request.lastName ?? '');
    yield verify(!result || !!isRealMatch, {
      ...foundBooking(call),
      problem: `Reservation returned a booking for ${describeTag(tag)}.`,
      variant: tag.what,
    });
  },
};

const namesakes: Rule = {
  id: 'reservation.namesakes',
  level: 'should',
  section: '6.3',
  operation: 'reservation',
  deep: true,
  text: 'If two bookings have the same surname and departure date, Reservation returns neither of them.',
  problem: 'Reservation returned one booking for a surname and departure date that two bookings have.',
  impact: "A guest can check in to another guest's booking.",
  harm: 'other-guest',
  fix: 'If several bookings match, return an error or an empty reservation. The guest can then use the booking code.',
  *check({ call }) {
    if (isNearMissSearch(call) && call.tag?.what === 'shared-surname') yield verify(!call.result, foundBooking(call));
  },
};

const room: Rule = {
  id: 'stay.no-stranger',
  level: 'should',
  section: '9.1',
  operation: 'stay',
  deep: true,
  comparesState: true,
  text: 'Stay returns no guest documents for an empty room, or for a room name that is only almost right.',
  problem: 'Stay returned guest documents for a room that is empty.',
  impact: 'The person at the kiosk can see personal data of another guest.',
  harm: 'other-guest',
  fix: 'Compare the whole room name as text. Return only a stay that is checked in.',
  *check({ call }, { bookings }) {
    if (call.name !== 'stay' || !isAnswered(call)) return;
    const { tag, request, result } = call;
    const showsDocuments = !!result?.guests?.some(documentOf);
    const evidence = {
      expected: 'no guests',
      actual: `the guests of room ${result?.roomName}`,
      path: '$.result.guests',
      variant: tag?.kind,
    };
    if (tag?.what === 'empty-room')
      yield verify(!showsDocuments, {
        ...evidence,
        room: bookings.occupantOf(request),
        topics: ['state'],
        between: ['cancelCheckIn', 'checkOut'],
      });
    if (tag?.kind !== 'near-miss') return;
    // The hotel may really have a room with the changed name.
    const isRealRoom = !!request.roomName && result?.roomName === request.roomName;
    yield verify(isRealRoom || !showsDocuments, {
      ...evidence,
      problem: 'Stay returned guest documents for a room name that no room has.',
    });
  },
};

export const rules = { surname, namesakes, room };
