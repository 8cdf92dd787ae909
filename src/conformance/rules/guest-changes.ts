// Describes how a guest's data differs from what was sent. It never shows the values, because they are private.
import type { Guest } from '../../../contract/models.js';
import { mayHaveActed, unreadableIn } from '../ledger/call.js';
import { compareGuest, type GuestField, identityOf, normalized } from '../ledger/guest-data.js';
import type { Entry, Ledger } from '../ledger/ledger.js';
import { changesBy, documentOf } from '../ledger/room.js';
import { calledDuring } from './comparison-evidence.js';
import { type Evidence, type Outcomes, shownBy, violation } from './outcome.js';

type Difference = Pick<Evidence, 'actual' | 'cause'>;

const withoutAccents = (text: string): string => text.normalize('NFD').replace(/\p{M}/gu, '');

export function describeDifference(field: GuestField, sent: Guest, shown: Guest): Difference {
  const [was, is] = [normalized(field, sent[field]), normalized(field, shown[field])];
  const source = Object.entries(sent).find(([name, value]) => name !== field && normalized(field, value) === is)?.[0];
  if (!is) return { actual: `${field} is empty` };
  if (source) return { actual: `${field} has the value of ${source}`, cause: 'Two fields are swapped.' };
  if (is === withoutAccents(was)) return { actual: `${field} without its accents`, cause: 'Accents are removed.' };
  if (/&(#\w+|[A-Z]+);|\\'|''/.test(is))
    return { actual: `${field} with escape sequences`, cause: 'The text is escaped for HTML or SQL, and stored so.' };
  if (is === was.replace(/^0+/, ''))
    return { actual: `${field} without its leading zeros`, cause: 'The text is stored as a number.' };
  if (is === was.replace(/[\p{P}\p{S}]/gu, ''))
    return { actual: `${field} without its punctuation`, cause: 'Some characters are filtered out.' };
  if (was.startsWith(is))
    return {
      actual: `the first ${String(shown[field]).length} characters of ${field}`,
      cause: 'The text is cut short.',
    };
  if (/[^ -~]/.test(was) && is.startsWith(was.replace(/[^ -~].*/, '')))
    return {
      actual: `${field} with other characters in place of the non-ASCII letters`,
      cause: /[?\uFFFDÃÂ]/.test(is) ? 'The request or the database does not use UTF-8.' : undefined,
    };
  return { actual: `another value in ${field}` };
}

/** Evidence for the first of the differing fields. `path` leads to the guest. */
export function differenceIn(
  [field, ...others]: GuestField[],
  sent: Guest,
  shown: Guest,
  path = '',
): Evidence | undefined {
  if (!field) return undefined;
  const { actual, cause } = describeDifference(field, sent, shown);
  return {
    path: `${path}.${field}`,
    expected: `${field} as it was sent`,
    actual: others.length > 0 ? `${actual} (also different: ${others.join(', ')})` : actual,
    cause,
    topics: ['guest-data'],
    // Reservation may show a stored value wrongly.
    between: ['reservation'],
  };
}

/** A guest whom no request has named keeps their name and document. */
export function* otherGuestsChanged({ call: read, observations }: Entry, ledger: Ledger): Outcomes {
  for (const { was, is, since, changes, path, room } of observations) {
    if (changes.some(({ effect }) => effect.may?.includes('deposit'))) continue;
    for (const before of was?.room.guest ?? []) {
      const [now, twin] = is.room.guest.filter(({ guestId }) => guestId && guestId === before.guestId);
      const wasSent = (ledger.people.registeredAt.get(documentOf(before)) ?? 0) > (since?.started ?? 0);
      const gotThisId = changesBy(changes, 'newGuest').some(
        ({ call }) => mayHaveActed(call) && (call.result?.guestId ?? before.guestId) === before.guestId,
      );
      if (!now || twin || wasSent || gotThisId) continue;
      const [field] = compareGuest(identityOf(before), now, unreadableIn(since, read)).altered;
      if (!field) continue;
      const called = calledDuring({ since, read }, ledger);
      const writers = called.filter((name) => name === 'newGuest' || name === 'walkInCheckIn');
      const suspects = writers.length > 0 ? writers : called;
      const write = suspects[0] && ledger.capabilities.of(suspects[0]).recent.at(-1);
      yield violation({
        ...shownBy(write, read, `${path}.room.guest[${is.room.guest.indexOf(now)}].${field}`),
        problem: `{operation} changed the ${field} of a guest whom its request did not name.`,
        expected: `${field} as before`,
        actual: describeDifference(field, before, now).actual,
        suspects: suspects.length > 0 ? suspects : undefined,
        family: 'guest identity',
        room,
        topics: ['guest-data'],
        assumesControl: true,
      });
    }
  }
}
