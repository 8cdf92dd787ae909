// Realistic guests: difficult values, every document type, and different people with similar data.
import { randomUUID } from 'node:crypto';
import type { Guest } from '../../../../contract/models.js';
import type { Room } from '../../ledger/room.js';
import { nonsense, type Tag, UNUSUAL, type UnusualCase, unusual } from '../../ledger/tags.js';
import { unlessBlocked } from '../blocked.js';
import type { Kiosk } from '../kiosk.js';
import { companions, testGuest, withEmptyFields } from '../people.js';
import { detailsAt, documentsFor, WESTERN } from '../real-guests.js';
import { guestsIn, ourGuestIn, printForms, register, tryDetails } from '../steps/guests.js';
import { departureDay, idsOf, readBack, shownOf } from '../steps/read-back.js';
import type { Visit } from '../visit.js';
import { readOpenBookings } from '../without-booking.js';
import { checkedInDisposableRoom, inRoom, isReusable, release, type TestRooms, walkIn } from './test-rooms.js';

type TaggedGuest = [tag: Tag, guest: Guest];

export const randomGuest = (kiosk: Kiosk, more: Guest = {}): Guest => ({
  ...testGuest(randomUUID(), kiosk.now()),
  ...more,
});

async function correctGuest(kiosk: Kiosk, testRooms: TestRooms): Promise<void> {
  const work = async (room: Room): Promise<void> => {
    const guest = await ourGuestIn(kiosk, room);
    // A PMS may also identify guests by birthdate.
    // A new birthdate would then permanently fill a place in a reusable room.
    const kept =
      isReusable(testRooms, room) && checkedInDisposableRoom(testRooms) ? { birthdate: guest.birthdate } : {};
    const entries = Object.entries(detailsAt(kiosk.now())).map(([what, details]) => [what, { ...details, ...kept }]);
    await tryDetails(kiosk, room, guest, Object.fromEntries(entries));
    await register(kiosk, room, withEmptyFields(guest), unusual('empty-fields'));
    for (const bad of [{ birthdate: '20230229' }, { idExpirationDate: '20302601' }]) {
      const wrong = { ...guest, ...bad, city: 'Girona' };
      const { outcome } = await kiosk.newGuest({ ...idsOf(room), guest: wrong }, nonsense('impossible-date'));
      if (outcome === 'refused') await readBack(kiosk, room);
      await register(kiosk, room, guest, UNUSUAL);
    }
  };
  if (testRooms.reusable) await unlessBlocked(() => work(testRooms.reusable as Room));
  await inRoom(kiosk, testRooms, work);
}

/** Each guest is new to the PMS, and has a different document type. */
function newGuests(kiosk: Kiosk): TaggedGuest[] {
  return Object.entries({ ...WESTERN, ...detailsAt(kiosk.now()) }).map(([what, details], index) => {
    const guest = randomGuest(kiosk, details);
    const document = documentsFor(guest.idNumber?.slice(2) ?? '')[index];
    return [
      { kind: 'unusual', guestValues: what },
      { ...guest, ...document },
    ];
  });
}

/** Registers these guests with NewGuest. The guests of one list share a room. */
async function registerInRooms(kiosk: Kiosk, testRooms: TestRooms, parties: TaggedGuest[][]): Promise<void> {
  for (const party of parties) {
    const work = async (room: Room): Promise<void> => {
      for (const [tag, guest] of party) {
        const { outcome } = await register(kiosk, room, guest, tag);
        // Find out whether the PMS refused the values or the document.
        const { idTypeName, idNumber, nationality } = guest;
        if (outcome === 'refused' && /[XNIC]/.test(idTypeName ?? ''))
          await register(
            kiosk,
            room,
            randomGuest(kiosk, { idTypeName, idNumber, nationality }),
            unusual('listed-document'),
          );
      }
      await unlessBlocked(() => printForms(kiosk, room));
    };
    await inRoom(kiosk, testRooms, work, { withPlaces: true });
  }
}

const inTwos = <T>(items: T[]): T[][] =>
  items.flatMap((_item, index) => (index % 2 ? [] : [items.slice(index, index + 2)]));

function lookAlikes(kiosk: Kiosk): TaggedGuest[][] {
  const about = (guestValues: string, what?: UnusualCase): Tag => ({ kind: 'unusual', guestValues, what });
  const two = (tag: Tag, alike: (one: Guest) => Guest, first: Guest = {}): TaggedGuest[] => {
    const one = randomGuest(kiosk, first);
    return [one, randomGuest(kiosk, { firstName: 'Berta', birthdate: '19770809', ...alike(one) })].map((guest) => [
      tag,
      guest,
    ]);
  };
  const [, child] = companions(randomUUID(), kiosk.now());
  const noDocument = {
    ...withEmptyFields(child),
    idTypeName: '',
    idNumber: '',
    idExpirationDate: '',
    relationShip: 'HJ',
  };
  return [
    two(about('twins with no document'), () => ({ ...noDocument, firstName: 'Unai' }), noDocument),
    [noDocument, noDocument].map((guest) => [
      about('a guest with no document, again', 'no-document-again'),
      { ...guest, firstName: 'Ane' },
    ]),
    two(about('namesakes who share an address'), (one) => ({
      ...one,
      idNumber: `${one.idNumber}1`,
      birthdate: '19580611',
    })),
    two(about('one number from two countries', 'same-number-other-country'), ({ idNumber }) => ({
      idNumber,
      nationality: 'ITA',
      idTypeName: 'D',
    })),
  ];
}

/** Sends the same values with WalkInCheckIn, where the first guest becomes the holder. */
async function walkInWithDifficultGuests(kiosk: Kiosk, testRooms: TestRooms): Promise<void> {
  const notes = `Llegamos tarde, ~23:30 & sin cena.\nCuna, por favor 👶. ${'A quiet room, away from the lift. '.repeat(8)}Gràcies!`;
  const [twins = []] = lookAlikes(kiosk);
  for (const party of [...inTwos(newGuests(kiosk)).slice(0, 4), [[UNUSUAL, randomGuest(kiosk)] as const, ...twins]]) {
    const guests = party.map(([, guest]) => guest);
    const change = { guests, notes_remarks: notes };
    const room = await unlessBlocked(() => walkIn(kiosk, testRooms, () => change, { size: guests.length }));
    if (!room) continue;
    await kiosk.reservation({ lastName: guests[0]?.lastName1, departure: departureDay(room) });
    await release(kiosk, room);
  }
}

/** Registers a guest of one booking in a second booking. */
async function registerInSecondBooking(kiosk: Kiosk, testRooms: TestRooms): Promise<void> {
  const home = testRooms.reusable ?? checkedInDisposableRoom(testRooms);
  if (!home) return;
  const guest = await ourGuestIn(kiosk, home);
  await unlessBlocked(() => printForms(kiosk, home));
  const work = async (room: Room): Promise<void> => {
    if (room.booking === home.booking || guestsIn(room).length >= shownOf(room).room.roomType.maxOccupancy) return;
    await register(kiosk, room, guest, unusual('returning-guest'));
    await unlessBlocked(() => printForms(kiosk, room));
    await readOpenBookings(kiosk);
  };
  await inRoom(kiosk, testRooms, work, { withPlaces: true });
}

export const hardGuests: Visit<TestRooms>[] = [
  { title: 'Update a guest with difficult values', operations: ['newGuest', 'reservation'], run: correctGuest },
  {
    title: 'Register one guest in two bookings',
    operations: ['newGuest', 'bookingFormId'],
    run: registerInSecondBooking,
  },
  {
    title: 'Register guests with similar data',
    operations: ['newGuest'],
    run: (kiosk, testRooms) => registerInRooms(kiosk, testRooms, lookAlikes(kiosk)),
  },
  {
    title: 'Register every kind of document',
    operations: ['newGuest'],
    run: (kiosk, testRooms) => registerInRooms(kiosk, testRooms, inTwos(newGuests(kiosk).slice(0, 6))),
  },
  { title: 'Walk in with difficult values', operations: ['walkInCheckIn'], run: walkInWithDifficultGuests },
];
