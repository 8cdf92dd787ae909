import { facts } from '../ledger/facts.js';
import type { Entry } from '../ledger/ledger.js';
import { isFresh } from '../ledger/room.js';
import { about, type Court } from './legacy-rule.js';

export const rules = {
  stateless: about('2').should(
    'wire.no-cookie',
    'The PMS answers the same without its cookies, which the guide does not say that a kiosk keeps.',
    'Keep the hotel in storage that every server shares, and not in a session.',
  ),
};

export function judge({ call }: Entry, { findings, ledger }: Court): void {
  if (call.name !== 'reservation' || call.tag?.kind !== 'no-cookie' || !call.exchange.reply) return;
  const rooms = ledger.bookings.withCode(call.request.bookingCode)?.rooms ?? [];
  const same = rooms.every(({ booked, roomId }) => {
    const is = call.result?.reservationComponent.find(({ room }) => room.roomId === roomId);
    const was = booked.shown;
    return (
      !isFresh(booked) ||
      (was && is && [facts.deposit, facts['room.guest']].every((fact) => Object.is(fact(was), fact(is))))
    );
  });
  findings.judge(rules.stateless, same, {
    expected: 'the booking as it is with the cookie',
    actual: 'an older booking, or none',
    path: '$.result',
    cause: `The writes are seen only by whoever sends the cookie ${call.tag.cookieNames} back.`,
  });
}

export function conclude({ findings }: Court): void {
  findings.notApplicable(rules.stateless, 'No cookie was put to the test.');
}
