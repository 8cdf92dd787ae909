// The last screen of a visit. It lists what the visit changed in the PMS, and offers to cancel the check-in.
import type { Fields } from '../parts.js';
import { Screen } from './screen.js';
import type { Visit } from './visit.js';

/** Gives true if the user has finished with the screen. */
async function showChanges(visit: Visit): Promise<boolean> {
  const { texts, changes } = visit;
  const checkedIn = changes.find((change) => change.checkedIn)?.checkedIn;
  const { choice } = await visit.ask<Fields>((answer) => (
    <Screen title={texts.left} next={texts.nextGuest} other={checkedIn && texts.cancelCheckIn} submit={answer}>
      <ul class="options">
        {changes.map(({ label, detail, amount, isUncertain }, index) => (
          <li key={index}>
            <b class="grow">{texts[label]}</b>
            <span class="soft">
              {[detail, typeof amount === 'number' && visit.money(amount), isUncertain && texts.uncertain]
                .filter(Boolean)
                .join(' · ')}
            </span>
          </li>
        ))}
      </ul>
      <p class="soft">
        {checkedIn && texts.onlyCheckIn} {texts.undoInPms}
      </p>
    </Screen>
  ));
  if (choice !== 'other' || !checkedIn) return true;
  await visit.call('cancelCheckIn', checkedIn);
  // The read-back lets the rules check that the PMS has cancelled the check-in.
  await visit.tryCall('reservation', { bookingCode: visit.bookingCode ?? checkedIn.reservationId });
  return false;
}

export async function showSummary(visit: Visit): Promise<void> {
  visit.isFinished = true;
  let isClosed = visit.changes.length === 0;
  while (!isClosed) isClosed = await visit.retrying(() => showChanges(visit));
}
