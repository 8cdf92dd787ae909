// Finds each NewGuest that a read must show, and the guest that it became.
import type { Guest } from '../../../contract/models.js';
import { type Call, isValidRequest, mayHaveActed, overlap, UNREADABLE, unreadableIn } from '../ledger/call.js';
import { isMasked } from '../ledger/guest-data.js';
import type { Entry } from '../ledger/ledger.js';
import type { Observation } from '../ledger/observations.js';
import { type Change, changesBy, documentOf, freePlacesIn, sameDocument } from '../ledger/room.js';
import { type Evidence, shownBy } from './outcome.js';

export interface Registration {
  change: Change<'newGuest'>;
  observation: Observation;
  sent: Guest;
  guestId: string;
  where: Pick<Evidence, 'call' | 'readBack' | 'path' | 'room'>;
  unreadable: ReadonlySet<string>;
  /** The guest in the read, by id or else by document. */
  shown?: Guest;
  /** The guest who already had this document. */
  known?: Guest;
  /** A known guest got a new id, or is now listed twice. */
  isAddedAgain: boolean;
  /** Another guest whose id or place the new guest took. */
  replaced?: Guest;
  /** No other request can have overwritten the data. */
  isCertain: boolean;
}

const contradicts = (one: Guest, other: Guest): boolean =>
  (['nationality', 'idTypeName', 'birthdate'] as const).some(
    (field) => one[field] && other[field] && one[field] !== other[field],
  );

function replacedBy(
  { call, room }: Change<'newGuest'>,
  guestId: string,
  others: Guest[],
  { was, is }: Observation,
): Guest | undefined {
  const before = was?.room.guest ?? [];
  // If no place is free, a PMS may put the new guest in another guest's place.
  const hadPlace = !!was && freePlacesIn(was) > others.length;
  // A guest who was booked by name only may be the same person.
  const isOtherPerson = (guest: Guest): boolean =>
    documentOf(guest)
      ? !isMasked(guest.idNumber)
      : guest.firstName?.toUpperCase() !== call.request.guest.firstName?.toUpperCase() &&
        changesBy(room.history, 'newGuest').some(
          (other) => other.call !== call && other.call.result?.guestId === guest.guestId,
        );
  const isGone = (guest: Guest): boolean =>
    before.includes(guest) && !is.room.guest.some((still) => still.guestId === guest.guestId);
  return [...before.filter(isOtherPerson), ...others].find(
    (guest) => guest.guestId === guestId || (hadPlace && isGone(guest)),
  );
}

function registrationOf(
  change: Change<'newGuest'>,
  earlier: Call<'newGuest'>[],
  observation: Observation,
  read: Call,
): Registration | undefined {
  const { call, room } = change;
  const sent = call.request.guest;
  const [before, now] = [observation.was?.room.guest, observation.is.room.guest];
  const withDocument = now.filter((guest) => sameDocument(sent, guest));
  const guestId = call.outcome === 'done' ? call.result?.guestId : withDocument[0]?.guestId;
  if (!guestId || !before) return undefined;
  const unreadable = unreadableIn(call, read);
  const where = { ...shownBy(call, read, `${observation.path}.room.guest`), room };
  const found = { change, observation, sent, guestId, where, unreadable, isAddedAgain: false, isCertain: false };
  if (unreadable.has('idNumber')) {
    const listed = now.find((guest) => (guest.guestId ?? guestId) === guestId);
    return { ...found, shown: listed && { ...listed, guestId } };
  }
  // The same number with another country or birthdate may be the same guest or another one.
  const isAmbiguous = before.some((guest) => sameDocument(sent, guest) && contradicts(sent, guest));
  if (isAmbiguous && !before.some((guest) => guest.guestId === guestId)) return undefined;
  const registered = earlier.flatMap(({ request, result }) => (result ? { ...request.guest, ...result } : []));
  const known = [...before, ...registered].find((guest) => sameDocument(sent, guest));
  const isRaced = earlier.some((other) => sameDocument(other.request.guest, sent) && overlap(other, call));
  return {
    ...found,
    shown: [...withDocument, ...now].find((guest) => guest.guestId === guestId) ?? withDocument[0],
    known,
    isAddedAgain: !!known && (known.guestId !== guestId || withDocument.length > 1),
    replaced: known ? undefined : replacedBy(change, guestId, registered, observation),
    isCertain: !isRaced && (!known || call.outcome === 'done'),
  };
}

export function registrationsIn({ call: read, observations }: Entry): Registration[] {
  return observations.flatMap((observation) => {
    if (observation.is.room.guest === UNREADABLE || observation.room.state === 'out') return [];
    const changes = changesBy(observation.changes, 'newGuest').filter(({ call }) => mayHaveActed(call));
    return changes.flatMap((change, index) => {
      const { call } = change;
      const isOverwritten = changes
        .slice(index + 1)
        .some((later) => sameDocument(later.call.request.guest, call.request.guest));
      if (!isValidRequest(call) || isOverwritten) return [];
      const earlier = changes.slice(0, index).map((other) => other.call);
      return registrationOf(change, earlier.filter(isValidRequest), observation, read) ?? [];
    });
  });
}
