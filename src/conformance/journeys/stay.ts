// The guest in the house asks about their stay.
import { quote } from '../../../contract/json.js';
import type { ResultOf } from '../../../contract/operations/index.js';
import { signatureOf } from '../absence.js';
import { type Lodging, roomOf } from '../bookings.js';
import { freshen } from '../effects.js';
import { Halt } from '../line.js';
import { rules } from '../rules/index.js';
import type { Rule } from '../rules/rule.js';
import type { Run } from '../run.js';
import { UNREADABLE } from '../wire/shape.js';
import { judgeGuestData } from './guest-data.js';

type Stay = ResultOf<'stay'>;

export const guestIdsOf = (guests: Stay['guests']): string | undefined =>
  guests === UNREADABLE ? undefined : `[${guests.map(({ guestId }) => guestId).sort()}]`;

/** A PMS may switch the module off with a plain -1, which only a real room can tell from "no such room". */
function isSwitchedOff(run: Run): boolean {
  const stayCalls = run.line.transcript.filter(
    ({ operation, key }) => key === 'right' && /^(stay|extendStay|checkOut)/.test(operation ?? ''),
  );
  return !run.options.modules && new Set(stayCalls.map(signatureOf)).size === 1;
}

export async function viewStay(run: Run, lodging: Lodging): Promise<void> {
  const { booking, roomId, roomName } = lodging;
  await freshen(run, booking);
  const reply = await run.attempt.stay({ roomId });
  if (reply.outcome === 'refusal' && isSwitchedOff(run)) {
    run.modules.delete('stay');
    throw new Halt('The PMS has no Stay module.');
  }
  const stay = run.demand(reply, rules.stayCurrent);
  const booked = roomOf(lodging);
  const compare = (rule: Rule, pairs: Record<string, [expected: unknown, actual: unknown]>): boolean => {
    const readable = Object.entries(pairs).filter(
      ([field, pair]) =>
        !run.findings.distrusted.has(field) && pair.every((value) => value !== undefined && !Number.isNaN(value)),
    );
    const [field, [expected, actual] = []] = readable.find(([, [one, other]]) => one !== other) ?? [];
    return run.judge(rule, !field, {
      expected: `${quote(expected)}, as in the reservation`,
      actual: quote(actual),
      path: `$.result.${field}`,
    });
  };
  const current = compare(rules.stayCurrent, {
    roomId: [roomId, stay.roomId],
    roomName: [roomName, stay.roomName],
    roomTypeId: [booked.room.roomType.roomTypeId, stay.roomTypeId],
    adults: [booked.numberOfAdults, stay.adults],
    children: [booked.numberOfChildren, stay.children],
    boardTypeId: [booked.boardTypeId ?? '0', stay.boardTypeId ?? '0'],
    currency: [booked.currency, stay.currency],
    guests: [guestIdsOf(booked.room.guest), guestIdsOf(stay.guests)],
  });
  if (current) {
    compare(rules.stayInHouse, {
      isAvailable: [false, stay.isAvailable],
      status: [booked.room.status, stay.status],
      deposit: [run.money(booked.deposit), run.money(stay.deposit)],
    });
    for (const [index, shown] of stay.guests.entries()) {
      const { firstName, lastName1, birthdate, idNumber, nationality, gender } =
        booked.room.guest.find(({ guestId }) => guestId === shown.guestId) ?? {};
      if (shown.guestId)
        judgeGuestData(
          run,
          rules.stayCurrent,
          { firstName, lastName1, birthdate, idNumber, nationality, gender },
          shown,
          { path: `$.result.guests[${index}]` },
        );
    }
  }
  if (stay.roomId === roomId) booking.stays.set(roomId, stay);

  if (!roomName) return;
  const byName = run.demand(await run.attempt.stay({ roomName }), rules.stayByName);
  const gist = ({ roomId: id, price, deposit, guests }: Stay): string =>
    `room ${id}, price ${run.money(price)}, deposit ${run.money(deposit)}, guests ${guestIdsOf(guests)}`;
  run.judge(rules.stayByName, gist(byName) === gist(stay), {
    expected: gist(stay),
    actual: gist(byName),
    path: '$.result',
  });
}
