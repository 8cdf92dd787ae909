// Somebody who has a surname or a room almost right, or who comes after the guests have left, is shown nobody.
import type { Reservation } from '../../../contract/models.js';
import type { Call } from '../ledger/call.js';
import type { Entry } from '../ledger/ledger.js';
import { documentOf } from '../ledger/room.js';
import { describeTag } from '../ledger/tags.js';
import { about, type Court, deep } from './legacy-rule.js';
import { rules as sideEffects } from './side-effects.js';

const reservation = about('6.3', 'reservation');

export const rules = {
  surname: reservation.should(
    'reservation.near-miss',
    'A part of a surname, a mistyped one, or half of what a search needs, finds no booking.',
    'Compare whole surnames with =, not LIKE or a pattern, and need both parameters.',
  ),
  namesakes: reservation.should(
    'reservation.namesakes',
    'A surname that two bookings have on one departure date shows neither.',
    'Refuse, or answer with an empty reservation, so that the kiosk asks for the code.',
    deep,
  ),
  room: about('9.1', 'stay').should(
    'stay.no-stranger',
    "Stay shows nobody's document for a room that they have left, or whose name is only nearly right.",
    'Match the whole name, and only a stay that is checked in.',
    deep,
  ),
};

const bare = (name: string): string =>
  name
    .normalize('NFD')
    .toUpperCase()
    .replace(/[^\p{L}\p{N}]/gu, '');

/** A PMS may search each word of a surname, the second surname, and a company's name. */
function hasName({ reservationHolder: holder, reservationComponent: rooms }: Reservation, typed: string): boolean {
  const surnames = [holder, ...rooms.flatMap(({ room }) => room.guest)].flatMap(({ lastName1, lastName2 }) => [
    lastName1,
    lastName2,
  ]);
  return [...surnames, holder.isACompany ? holder.name : ''].some((name) =>
    [name ?? '', ...(name?.split(/[\s-]/) ?? [])].some((word) => bare(word) && bare(word) === bare(typed)),
  );
}

function judgeSearch({ tag, result, request }: Call<'reservation'>, { findings }: Court): void {
  const evidence = {
    expected: `nothing for ${describeTag(tag)}`,
    actual: `reservation ${result?.reservationId}`,
    path: '$.result',
  };
  if (tag?.what === 'refused-walk-in') findings.judge(sideEffects.refusalChangesNothing, !result, evidence);
  else if (tag?.what === 'shared-surname') findings.judge(rules.namesakes, !result, evidence);
  else if (tag?.what !== 'departure')
    findings.judge(rules.surname, !result || (tag?.what === 'surname' && hasName(result, request.lastName ?? '')), {
      ...evidence,
      fault: tag?.what,
    });
}

export function judge({ call }: Entry, court: Court): void {
  if (call.key !== 'right' || (call.outcome !== 'done' && call.outcome !== 'refused')) return;
  const isNearMiss = call.tag?.kind === 'near-miss';
  if (call.name === 'reservation' && isNearMiss && !call.request.bookingCode) judgeSearch(call, court);
  if (call.name !== 'stay' || !(isNearMiss || call.tag?.what === 'empty-room')) return;
  // The name may by chance be another room's.
  const isAsked = isNearMiss && !!call.request.roomName && call.result?.roomName === call.request.roomName;
  court.findings.judge(rules.room, isAsked || !call.result?.guests?.some(documentOf), {
    expected: `no guests for ${isNearMiss ? 'a name that no room has' : 'an empty room'}`,
    actual: `the guests of room ${call.result?.roomName}`,
    path: '$.result.guests',
    fault: call.tag?.kind,
  });
}
