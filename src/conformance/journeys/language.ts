import { reread } from '../bookings.js';
import { Halt } from '../line.js';
import { rules } from '../rules/index.js';
import type { Run } from '../run.js';
import { summary } from '../wire/inspect.js';

/** The arrival is made in Spanish, which shows a PMS that then writes its numbers with a comma. */
export async function chooseLanguage(run: Run, cultureName: 'ES' | 'EN'): Promise<void> {
  const reply = await run.attempt.selectedCultureName({ cultureName });
  if (reply.outcome === 'unreadable') throw new Halt('SelectedCultureName gave no usable reply.');
  if (reply.outcome === 'success') run.language = cultureName;
  // The guide shows only ES, so a PMS may have a list of its own.
  if (cultureName === 'ES')
    run.judge(rules.cultureAccepted, reply.outcome === 'success', {
      expected: 'returnCode 0',
      actual: summary(reply),
      path: '$.returnCode',
    });
  // Their texts may have changed language, which must not be taken for the effect of the next write.
  for (const booking of run.bookings) await reread(run, booking);
}
