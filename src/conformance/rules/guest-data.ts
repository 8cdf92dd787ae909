// Does a guest's data read back as it was sent, by NewGuest or by Walk-in CheckIn?
import type { Guest } from '../../../contract/models.js';
import { isValidRequest } from '../ledger/call.js';
import { compareGuest, type GuestField, normalized } from '../ledger/guest-data.js';
import type { Entry } from '../ledger/ledger.js';
import { changesBy, documentOf, sameDocument } from '../ledger/room.js';
import { differenceIn } from './guest-changes.js';
import { type Evidence, type Outcomes, PASS, violation } from './outcome.js';
import { type Registration, registrationsIn } from './registrations.js';
import type { Rule } from './rule.js';

const newGuest = { section: '6.4', operation: 'newGuest', comparesState: true, harm: 'wrong-data' } as const;

interface StoredGuest {
  sent: Guest;
  shown: Guest;
  /** Fields that show another value. Those in `outdated` show a value that an earlier request sent. */
  altered: GuestField[];
  outdated: GuestField[];
  dropped: GuestField[];
  /** Its `path` leads to the guest. */
  where: Pick<Evidence, 'call' | 'readBack' | 'path' | 'room'>;
}

function storedByNewGuest(registration: Registration): StoredGuest[] {
  const { sent, shown, where, unreadable, change, observation, isCertain, isAddedAgain, replaced } = registration;
  if (!shown || !isCertain || isAddedAgain || replaced) return [];
  const earlier = [
    ...(change.room.booking.sale?.request.guests ?? []),
    ...changesBy(change.room.history, 'newGuest').flatMap((other) =>
      other === change ? [] : other.call.request.guest,
    ),
  ].filter((guest) => sameDocument(guest ?? {}, sent));
  const { altered, dropped } = compareGuest(sent, shown, unreadable);
  const outdated = altered.filter((field) =>
    earlier.some((guest) => guest[field] && normalized(field, guest[field]) === normalized(field, shown[field])),
  );
  const path = `${where.path}[${observation.is.room.guest.indexOf(shown)}]`;
  return [
    {
      sent,
      shown,
      altered: altered.filter((field) => !outdated.includes(field)),
      outdated,
      dropped,
      where: { ...where, path },
    },
  ];
}

function storedByWalkIn({ call, observations: [sold] }: Entry): StoredGuest[] {
  if (call.name !== 'walkInCheckIn' || !sold || !isValidRequest(call)) return [];
  const [sentGuests, listed] = [call.request.guests ?? [], sold.is.room.guest];
  if (listed.length < sentGuests.length) return [];
  return sentGuests.flatMap((sent, index) => {
    const hasSameName = (guest: Guest): boolean =>
      !!sent.firstName && normalized('firstName', guest.firstName) === normalized('firstName', sent.firstName);
    const shown =
      listed.find((guest) => (documentOf(sent) ? sameDocument(sent, guest) : hasSameName(guest))) ??
      (call.unreadable.has('idNumber') ? undefined : listed[index]);
    if (!shown) return [];
    const where = { path: `${sold.path}.room.guest[${listed.indexOf(shown)}]`, room: sold.room };
    return { sent, shown, ...compareGuest(sent, shown, call.unreadable), outdated: [], where };
  });
}

const storedGuestsIn = (entry: Entry): StoredGuest[] =>
  entry.observations.length === 0
    ? []
    : [...registrationsIn(entry).flatMap(storedByNewGuest), ...storedByWalkIn(entry)];

export function* ignoredUpdates(registration: Registration): Outcomes {
  for (const { outdated, sent, shown, where } of storedByNewGuest(registration)) {
    const difference = differenceIn(outdated, sent, shown, where.path);
    if (difference)
      yield violation({
        ...where,
        ...difference,
        problem: 'NewGuest returned success for new data of a known guest, but the guest still has the old data.',
        actual: `the old value of ${outdated.join(', ')}`,
        cause: undefined,
        variant: 'old data',
        write: registration.change,
      });
  }
}

const stored: Rule = {
  ...newGuest,
  id: 'guest.stored',
  level: 'must',
  text: "A guest's fields read back as they were sent. Only upper and lower case and spaces may differ.",
  problem: "{operation} returned success, but the guest's data reads back with other values.",
  impact:
    'The registration form and the police report have wrong data, and the guest may not find the booking by surname.',
  fix: 'Store each field unchanged in its own column. Use UTF-8, and make the columns long enough.',
  *check(entry) {
    for (const { altered, sent, shown, where } of storedGuestsIn(entry)) {
      const difference = differenceIn(altered, sent, shown, where.path);
      yield difference ? violation({ ...where, ...difference }) : PASS;
    }
  },
};

const allStored: Rule = {
  ...newGuest,
  id: 'guest.all-stored',
  level: 'should',
  text: "If the PMS shows a guest's address, contact and Spanish fields, they have the values that were sent.",
  problem: "{operation} returned success, but some of the guest's fields read back empty.",
  impact: 'The hotel lacks data that the guest entered, and that the law may require.',
  fix: 'Store every field of the Guest object (5.1), and return it.',
  *check(entry) {
    for (const { dropped, altered, sent, shown, where } of storedGuestsIn(entry)) {
      const difference = differenceIn(dropped, sent, shown, where.path);
      // If two fields are swapped, one of them is also empty.
      const family = altered.length > 0 ? 'guest.stored' : undefined;
      yield difference ? violation({ ...where, ...difference, family }) : PASS;
    }
  },
};

export const rules = { stored, allStored };
