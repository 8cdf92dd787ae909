// The guest scans a document, corrects it, and signs a form.
import type { Guest } from '../../../contract/models.js';
import { type Booking, type Lodging, roomOf } from '../bookings.js';
import { type Change, freshen, judgeNothingElse, shownBy, sides, watch } from '../effects.js';
import { Halt } from '../line.js';
import { companions, traveller, withEmptyFields } from '../people.js';
import { rules } from '../rules/index.js';
import type { Rule } from '../rules/rule.js';
import type { Run } from '../run.js';
import { summary } from '../wire/inspect.js';
import { UNREADABLE } from '../wire/shape.js';
import { judgeGuestData, sameDocument } from './guest-data.js';

const INVENTED = 'invented guests';
const NO_PLACE = 'Every place in the room is taken. Supply a booking with fewer guests registered than booked.';

const guestFor = (run: Run, { booking, roomId }: Lodging): Guest =>
  traveller(`${booking.first.reservationId} ${roomId}`, run.now);

/** Is there a booked place that no other guest has? */
export function hasPlace(run: Run, lodging: Lodging): boolean {
  const { room, numberOfAdults } = roomOf(lodging);
  return room.guest.some((known) => sameDocument(guestFor(run, lodging), known)) || room.guest.length < numberOfAdults;
}

function judgeShown(run: Run, rule: Rule, change: Change<unknown>, sent: Guest, shown: Guest): boolean {
  return judgeGuestData(
    run,
    rule,
    sent,
    shown,
    shownBy(change, `room.guest[${sides(change)[1].room.guest.indexOf(shown)}]`),
  );
}

async function register(run: Run, lodging: Lodging, guest: Guest): Promise<string> {
  const hadPlace = hasPlace(run, lodging);
  const { room } = roomOf(lodging);
  if (!hadPlace && room.guest.length >= room.roomType.maxOccupancy) throw new Halt(NO_PLACE);
  const change = await watch(run, lodging, async () => {
    const reply = await run.attempt.newGuest({ ...lodging.ids, guest });
    if (reply.outcome === 'refusal' && !hadPlace) throw new Halt(NO_PLACE);
    lodging.booking.remarks.add(INVENTED);
    return run.demand(reply);
  });
  const { guestId } = change.reply;
  const [was, is] = sides(change);
  if (is.room.guest === UNREADABLE || !guestId) throw new Halt('The guests or the guestId could not be read.');
  const where = shownBy(change, 'room.guest');

  const others = was.room.guest.filter((known) => known.idNumber && !sameDocument(guest, known));
  const displaced = others.find(
    (known) => known.guestId === guestId || (hadPlace && !is.room.guest.some((still) => sameDocument(known, still))),
  );
  const distinct = run.judge(rules.guestOwnId, !displaced, {
    ...where,
    expected: `guest ${displaced?.guestId} left as they were`,
    actual: displaced?.guestId === guestId ? 'their id, given to the new guest' : 'that guest is gone',
  });

  const byDocument = is.room.guest.find((known) => sameDocument(guest, known));
  const shown = byDocument ?? (distinct ? is.room.guest.find((known) => known.guestId === guestId) : undefined);
  const elsewhere = change.after.reservationComponent.some(({ room: other }) =>
    other.guest.some((known) => sameDocument(guest, known)),
  );
  const listed = run.judge(rules.guestListed, shown?.guestId === guestId, {
    ...where,
    expected: `a guest with guestId ${guestId}`,
    actual: shown ? `the guest, with guestId ${shown.guestId}` : `${is.room.guest.length} guests, and not this one`,
    cause: shown
      ? 'NewGuest returns another id than it stores.'
      : elsewhere
        ? 'roomId is ignored: the guest is on another room.'
        : 'The guest is acknowledged and dropped, or not linked to the room.',
  });
  if (shown) judgeShown(run, rules.guestStored, change, guest, shown);
  if (!listed || !distinct) throw new Halt('The guest could not be read back.');
  // A guest beyond the booked party may fairly change it.
  const party = ['numberOfAdults', 'numberOfChildren', 'taxPrice'] as const;
  judgeNothingElse(
    run,
    change,
    hadPlace ? { own: ['room.guest'], arguable: [...party] } : { own: ['room.guest', 'price', ...party] },
  );
  return guestId;
}

async function correct(run: Run, lodging: Lodging, guest: Guest, guestId: string): Promise<void> {
  const change = await watch(run, lodging, async () =>
    run.demand(await run.attempt.newGuest({ ...lodging.ids, guest }), rules.guestUpdated),
  );
  const [was, is] = sides(change);
  const once = run.judge(
    rules.guestUpdated,
    change.reply.guestId === guestId && is.room.guest.length <= was.room.guest.length,
    {
      ...shownBy(change, 'room.guest'),
      expected: `guestId ${guestId}, and ${was.room.guest.length} guests in the room`,
      actual: `guestId ${change.reply.guestId}, and ${is.room.guest.length} guests`,
      cause: 'The document is not looked up, so the guest is added again.',
    },
  );
  const shown = is.room.guest.find((known) => known.guestId === guestId);
  if (!once) throw new Halt('The PMS adds the same guest again, and more requests would fill the room.');
  if (shown && !run.failed(rules.guestStored)) judgeShown(run, rules.guestUpdated, change, guest, shown);
}

export async function registerGuest(run: Run, lodging: Lodging): Promise<void> {
  await freshen(run, lodging.booking);
  const guest = guestFor(run, lodging);
  const corrected = { ...guest, lastName1: `${guest.lastName1}z`, email: `new.${guest.email}`, mobile: '+34600000071' };
  await correct(run, lodging, corrected, await register(run, lodging, guest));

  lodging.booking.stale = true;
  const sparse = await run.attempt.newGuest({ ...lodging.ids, guest: withEmptyFields(corrected) });
  if (sparse.outcome !== 'unreadable') {
    run.judge(rules.guestEmptyFields, sparse.outcome === 'success', {
      expected: 'returnCode 0',
      actual: summary(sparse),
      path: '$.returnCode',
    });
  }
  const impossible = await run.malformed.newGuest({ ...lodging.ids, guest: { ...corrected, birthdate: '19841345' } });
  if (impossible.outcome !== 'unreadable') {
    run.judge(rules.guestValidated, impossible.outcome === 'refusal', {
      expected: 'a refusal of month 13, day 45',
      actual: 'success',
      path: '$.returnCode',
    });
  }
  // Put the good data back before the next read, which would otherwise blame the PMS for our own bad date.
  await run.attempt.newGuest({ ...lodging.ids, guest: corrected });
}

/** `printed` holds the numbers seen so far, across bookings. */
export async function printForms(run: Run, booking: Booking, printed: Map<string, string>): Promise<void> {
  if (run.options.readOnly) throw new Halt('It uses up a form number. Run without --read-only.');
  await freshen(run, booking);
  const { reservationId, reservationComponent } = booking.seen;
  const guestIds = new Set(
    reservationComponent.flatMap(({ room }) => room.guest.flatMap(({ guestId }) => guestId ?? [])),
  );
  if (guestIds.size === 0) throw new Halt('No booking has a registered guest.');
  run.findings.excuse(rules.formOwnNumber, 'It needs two registered guests.');
  const path = '$.result.bookingFormId';
  for (const guestId of [...guestIds].slice(-2)) {
    const pair = `reservation ${reservationId}, guest ${guestId}`;
    const { bookingFormId } = await run.kiosk.bookingFormId({ reservationId, guestId });
    if (!bookingFormId) return;
    booking.remarks.add('form numbers');
    if (printed.size > 0)
      run.judge(rules.formOwnNumber, !printed.has(bookingFormId), {
        expected: `a new number for ${pair}`,
        actual: `${bookingFormId}, as for ${printed.get(bookingFormId)}`,
        path,
      });
    printed.set(bookingFormId, pair);
    const again = await run.kiosk.bookingFormId({ reservationId, guestId });
    run.judge(rules.formSameNumber, again.bookingFormId === bookingFormId, {
      expected: bookingFormId,
      actual: again.bookingFormId,
      path,
    });
  }
}

/** Registers people until the room has this many, as a kiosk does before check-in. A refusal is left for later steps to meet. */
export async function fillRoom(run: Run, lodging: Lodging, size: number): Promise<void> {
  const { booking, ids } = lodging;
  await freshen(run, booking);
  const { room, numberOfAdults } = roomOf(lodging);
  if (room.guest === UNREADABLE || run.failed(rules.guestListed)) return;
  for (let place = room.guest.length; place < Math.min(size, 6); place++) {
    const [adult, child] = companions(`${ids.reservationId} ${ids.roomId} ${place}`, run.now);
    booking.stale = true;
    if ((await run.attempt.newGuest({ ...ids, guest: place < numberOfAdults ? adult : child })).outcome !== 'success')
      break;
    booking.remarks.add(INVENTED);
  }
  await freshen(run, booking);
}
