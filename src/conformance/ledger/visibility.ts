// Does a read show a write? A write that a read does not show is overdue, and a later read may still show it.
import { isDeepStrictEqual } from 'node:util';
import type { Guest, ReservationComponent } from '../../../contract/models.js';
import { type Call, isValidRequest, UNREADABLE } from './call.js';
import { expectedRiseIn, isCertain, isMoney, riseIn } from './comparison.js';
import { compareGuest, isMasked } from './guest-data.js';
import { VISIT_MS } from './offers.js';
import type { Comparison } from './room.js';
import {
  type Change,
  documentOf,
  isOccupied,
  type Room,
  type Stay,
  sameDocument,
  showsPartyOf,
  type View,
  type ViewName,
} from './room.js';

const MOST_OVERDUE = 32;

/** True if the read shows the write, false if it shows no trace of it, and undefined if it cannot tell. */
export type Shows = (change: Change) => boolean | undefined;

function showsGuest(write: Call<'newGuest'>, read: Call, is: Guest[], was: Guest[] = []): boolean | undefined {
  if (is === UNREADABLE) return undefined;
  const sent = write.request.guest;
  const hasOtherDocument = (guest: Guest): boolean =>
    !!documentOf(sent) && !!documentOf(guest) && !isMasked(guest.idNumber) && !sameDocument(guest, sent);
  const listed =
    is.find((guest) => guest.guestId === write.result?.guestId && !hasOtherDocument(guest)) ??
    is.find((guest) => sameDocument(guest, sent));
  if (!listed) return false;
  const isAsBefore = was.some((guest) => isDeepStrictEqual(guest, listed));
  const isAsSent = compareGuest(sent, listed, read.unreadable).altered.length === 0;
  // If it is both, the request had no new value. If it is neither, the PMS has changed a value.
  return isAsBefore === isAsSent ? undefined : isAsSent;
}

const changesState = ({ effect, from }: Change): boolean =>
  !!effect.state && !effect.voids && !!from && from !== effect.state;

export function shownInBooking(was: ReservationComponent, is: ReservationComponent, read: Call): Shows {
  return (change) => {
    if (change.call.name === 'newGuest') return showsGuest(change.call, read, is.room.guest, was.room.guest);
    if (!changesState(change)) return undefined;
    return is.room.status !== was.room.status || is.room.isAvailable !== was.room.isAvailable;
  };
}

export function shownInStay(room: Room, was: Stay | undefined, read: Call<'stay'>): Shows {
  const is = read.result;
  const hasThisParty = !!is && isOccupied(is) && showsPartyOf(room, is) !== false;
  return ({ call, effect, from, visibility }) => {
    if (call.name === 'newGuest')
      return is && hasThisParty ? showsGuest(call, read, is.guests, was?.guests) : undefined;
    if (!effect.state || effect.voids || from === effect.state) return undefined;
    // Stay by roomName may work where Stay by roomId does not. That is not a late read.
    const missedBy = visibility.stay?.missedBy;
    if (missedBy && missedBy.exchange.request.url !== read.exchange.request.url) return undefined;
    return hasThisParty === (effect.state === 'in');
  };
}

/** `effect.must` lists the amounts and dates that the write must change. Only a comparison of two reads shows them. */
const isMeasured = ({ effect }: Change): boolean => !!effect.must && !effect.state;

function shownByComparisons(change: Change, comparisons: Comparison[]): boolean | undefined {
  const own = comparisons.filter(({ expectedFrom }) => expectedFrom.includes(change));
  if (own.some(({ was, is }) => was !== is)) return true;
  return own.some(({ fits }) => !fits) ? false : undefined;
}

/**
 * The groups of overdue writes that a read may now show.
 * A slow PMS shows the oldest writes first. A PMS that lost the oldest writes shows only the newest.
 */
function likelyGroups(overdue: Change[]): Change[][] {
  const oldest = overdue.map((_change, index) => overdue.slice(0, overdue.length - index));
  const newest = overdue.slice(1).map((_change, index) => overdue.slice(index + 1));
  return [...oldest, ...newest];
}

export interface ReadResult {
  comparisons: Comparison[];
  /** Overdue writes that this read shows. */
  late: Change[];
  /** Writes that this read is too old to show. The next read is compared with them. */
  postponed: Change[];
}

/** The overdue writes have arrived, but with an amount that is also wrong. A much larger amount is something else. */
const isNearlyRight = (comparison: Comparison): boolean =>
  comparison.fits ||
  (isMoney(comparison) && riseIn(comparison) > 0 && riseIn(comparison) <= 2 * expectedRiseIn(comparison));

/** Compares a read with the pending writes. If that does not explain the read, overdue writes may explain it. */
export function compareAllowingLate<Shown>(
  { shown, pending, overdue }: View<Shown>,
  is: Shown | undefined,
  shows: Shows,
  compare: (changes: Change[]) => Comparison[],
): ReadResult {
  const appeared = overdue.filter((change) => !isMeasured(change) && shows(change));
  const comparisons = compare([...appeared, ...pending]);
  const plain = { comparisons, late: appeared, postponed: [] };
  const measured = overdue.filter(isMeasured);
  const isExplained = comparisons.length > 0 && comparisons.every(({ fits }) => fits);
  if (measured.length === 0 || isExplained || isDeepStrictEqual(shown, is)) return plain;

  const attempt = (
    group: Change[],
    postponed: Change[],
    accepts: (each: Comparison) => boolean,
  ): ReadResult | undefined => {
    const trial = compare([...appeared, ...group, ...pending.filter((change) => !postponed.includes(change))]);
    const explains = trial.every(accepts) && group.every((change) => shownByComparisons(change, trial));
    return explains ? { comparisons: trial, late: [...appeared, ...group], postponed } : undefined;
  };
  for (const group of likelyGroups(measured))
    for (const postponed of [[], pending.filter(isMeasured)]) {
      const result = attempt(group, postponed, ({ fits }) => fits);
      if (result) return result;
    }
  const hasUnexpectedChange = comparisons.some(({ expectedFrom }) => expectedFrom.length === 0);
  return (hasUnexpectedChange && attempt(measured, [], isNearlyRight)) || plain;
}

/** A later write may replace the state, the guest or the amount. Then no read can show the earlier write. */
export function isReplacedBy({ call, effect }: Change, later: Change): boolean {
  if (effect.state) return !!later.effect.state;
  if (effect.must) return !!later.effect.may?.includes('deposit');
  if (call.name !== 'newGuest' || later.call.name !== 'newGuest' || !later.effect.may) return false;
  return documentOf(call.request.guest) === documentOf(later.call.request.guest);
}

/** Records for each write whether this read shows it. Call it before this read replaces `view.shown`. */
export function noteVisibility(
  view: View<unknown>,
  name: ViewName,
  read: Call,
  shows: Shows,
  { comparisons, late, postponed }: ReadResult,
): void {
  view.overdue = view.overdue.filter((change) => !late.includes(change) && read.started - change.call.ended < VISIT_MS);
  for (const { visibility } of late) visibility[name] = { ...visibility[name], shownBy: read };
  for (const { visibility } of view.overdue) visibility[name] = { ...visibility[name], missedAgainBy: read };
  for (const [index, change] of view.pending.entries()) {
    const isReplaced = view.pending.slice(index + 1).some((later) => isReplacedBy(change, later));
    if (isReplaced || postponed.includes(change) || !isCertain(change, read) || !isValidRequest(change.call)) continue;
    // After a check-in and its cancel, the booking is as it was.
    const followsOtherState = view.pending.slice(0, index).some(({ effect }) => effect.state);
    if (name === 'reservation' && change.effect.state && followsOtherState) continue;
    const isShown = isMeasured(change) ? shownByComparisons(change, comparisons) : shows(change);
    if (isShown === undefined) continue;
    change.visibility[name] = isShown ? { shownBy: read } : { missedBy: read };
    if (!isShown) view.overdue = [...view.overdue, change].slice(-MOST_OVERDUE);
  }
}
