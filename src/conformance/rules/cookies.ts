import type { Call } from '../ledger/call.js';
import { facts } from '../ledger/facts.js';
import type { Ledger } from '../ledger/ledger.js';
import { isFresh, type Room } from '../ledger/room.js';
import { type Evidence, notApplicable, PASS, violation } from './outcome.js';
import type { Rule } from './rule.js';

/** Compares a read without cookies with the last read that had them. */
function differenceIn({ result }: Call<'reservation'>, room: Room, ledger: Ledger): Evidence | undefined {
  const was = room.booked.shown;
  if (!was || !isFresh(room.booked)) return undefined;
  const is = result?.reservationComponent.find((component) => component.room.roomId === room.roomId);
  if (!is) return { room, expected: `room ${room.roomId}`, actual: result ? 'other rooms' : 'no reservation' };
  if (!Object.is(was.deposit, is.deposit)) {
    const [expected, actual] = [`deposit ${ledger.money(was.deposit)}`, `deposit ${ledger.money(is.deposit)}`];
    return { room, expected, actual, topics: ['deposit'] };
  }
  const [expected = 'no guest list', actual = 'no guest list'] = [was, is].map(facts['room.guest']);
  return expected === actual ? undefined : { room, expected, actual, topics: ['guests'] };
}

const stateless: Rule = {
  id: 'wire.no-cookie',
  level: 'should',
  section: '2',
  comparesState: true,
  text: 'The PMS returns the same data with and without its cookies.',
  problem: '{operation} returned different data when the request had no cookies.',
  impact: 'The guide does not say that a kiosk keeps cookies. A kiosk without them sees old or missing bookings.',
  harm: 'wrong-data',
  fix: 'Store bookings in storage that all servers share. Do not store them in a session.',
  *check({ call }, ledger) {
    if (call.name !== 'reservation' || call.tag?.kind !== 'no-cookie' || !call.exchange.reply) return;
    const rooms = ledger.bookings.withCode(call.request.bookingCode)?.rooms ?? [];
    const difference = rooms.map((room) => differenceIn(call, room, ledger)).find(Boolean);
    const fix = `Store bookings in storage that all servers share. They must not depend on the cookie ${call.tag.cookieNames}.`;
    yield difference ? violation({ ...difference, fix, path: '$.result' }) : PASS;
  },
  *checkRun() {
    yield notApplicable('No request was repeated without cookies.');
  },
};

export const rules = { stateless };
