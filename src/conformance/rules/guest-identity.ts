// Who is the same guest and who is another, where the guide only implies it.
import type { Guest } from '../../../contract/models.js';
import type { Call } from '../ledger/call.js';
import type { Entry } from '../ledger/ledger.js';
import type { Observation } from '../ledger/observations.js';
import { type Change, changesBy, partyOf, sameDocument } from '../ledger/room.js';
import { describeTag } from '../ledger/tags.js';
import { answerOf, shownBy } from './evidence.js';
import type { Evidence } from './findings.js';
import { about, type Court, deep } from './legacy-rule.js';

const guest = about('6.4', 'newGuest');

export const rules = {
  returning: guest.should(
    'guest.returning',
    'A guest whom the PMS knows from another booking, or by name in the same room, keeps their id.',
    'Look the document up among all guests, not only those of the booking.',
    deep,
  ),
  lookAlike: guest.should(
    'guest.look-alike',
    'Two people whose documents share a number, from different countries, are two guests.',
    'Match on document type, number and nationality together.',
    deep,
  ),
  kept: guest.should(
    'guest.kept',
    'A field that comes empty does not erase what was known.',
    'Update only the fields that have a value: a scan has no e-mail or telephone.',
    deep,
  ),
  everyday: guest.should(
    'guest.everyday',
    'An adult with an everyday Western name, address and dates is not refused.',
    'Bind values as parameters, and allow apostrophes, hyphens, spaces and any real date.',
  ),
  documents: about('5.1', 'newGuest').should(
    'guest.documents',
    'The identity documents that the guide lists are accepted.',
    'Take X, N, I and C as well as P and D.',
    deep,
  ),
};

/** A hotel may have its limits on scripts, lengths and ages. Nothing here comes near one. */
const isEveryday = (sent: Guest): boolean =>
  !!sent.firstName &&
  sent.idTypeName === 'P' &&
  /^(19[3-9]|200)/.test(sent.birthdate ?? '') &&
  Object.values(sent).every((value) => /^[ -ÿŠ’]{0,50}$/.test(String(value)));

function judgeReply(call: Call<'newGuest'>, { room, before }: Change, { findings, ledger }: Court): void {
  const { tag, outcome, result, request } = call;
  const hasPlace = !!before && before.room.guest.length < partyOf(before);
  const isThem = (each: Guest): boolean => sameDocument(each, request.guest);
  const known = (own: boolean): string | null | undefined =>
    ledger.bookings
      .rooms()
      .flatMap((other) => ((other === room) === own && other.booked.shown?.room.guest) || [])
      .find(isThem)?.guestId;
  const say = (expected: string): Evidence => ({
    expected,
    actual: `guestId ${result?.guestId}`,
    path: '$.result.guestId',
  });
  if (tag?.what === 'returning-guest' && result && known(false))
    findings.judge(rules.returning, known(false) === result.guestId, say(`guestId ${known(false)}`));
  if (tag?.what === 'same-number-other-country' && result && known(true))
    findings.judge(rules.lookAlike, known(true) !== result.guestId, say('a new guestId'));
  const earlier = changesBy(room.history, 'newGuest').find(
    (other) => other.call.tag?.what === tag?.what && other.call.result,
  );
  if (tag?.what === 'no-document-again' && result && earlier)
    findings.judge(rules.returning, earlier.call.result?.guestId === result.guestId, {
      ...say(`guestId ${earlier.call.result?.guestId}`),
      fault: 'no document',
    });
  const isListed = /^[XNIC]$/.test(request.guest.idTypeName ?? '');
  if (isListed && hasPlace && (outcome === 'done' || tag?.what === 'listed-document'))
    findings.judge(
      rules.documents,
      outcome === 'done',
      answerOf(call, `returnCode 0 for the type ${request.guest.idTypeName}`),
    );
  // A hotel may refuse a guest for want of a place, and lock its records at check-in.
  const takesCorrections =
    room.state === 'due' ||
    changesBy(room.history, 'newGuest').some(
      (other) => other.from === 'in' && other.call.result && other.before?.room.guest.some(isThem),
    );
  const isAboutValues = tag?.kind === 'unusual' && tag.guestValues && (known(true) ? takesCorrections : hasPlace);
  if (isAboutValues && isEveryday(request.guest) && (outcome === 'done' || outcome === 'refused'))
    findings.judge(rules.everyday, outcome === 'done', {
      ...answerOf(call, `returnCode 0 for ${tag.guestValues}`),
      fault: tag.guestValues,
    });
  else if (isAboutValues && outcome === 'refused') findings.declined.add(describeTag(tag));
}

function judgeKept({ was, is, changes, path }: Observation, read: Call, { findings }: Court): void {
  const { call } = changesBy(changes, 'newGuest').at(-1) ?? {};
  if (call?.tag?.what !== 'empty-fields' || call.outcome !== 'done') return;
  const [before, now] = [was, is].map((shown) =>
    shown?.room.guest.find((each) => sameDocument(each, call.request.guest)),
  );
  const lost = (['email', 'mobile', 'street', 'city'] as const).filter(
    (field) => before?.[field] && now && !now[field],
  );
  findings.judge(rules.kept, lost.length === 0, {
    ...shownBy(call, read, `${path}.room.guest`),
    expected: `${lost.join(', ')} as before`,
    actual: 'nothing',
  });
}

export function judge({ call, changes: [change], observations }: Entry, court: Court): void {
  if (call.name === 'newGuest' && call.tag?.kind === 'unusual' && change) judgeReply(call, change, court);
  for (const observation of observations) judgeKept(observation, call, court);
}
