import { type Operation, operations } from '../../../contract/operations/index.js';
import { writeRequest } from '../../kiosk/client.js';
import { gistOf, saysAbsent, signatureOf } from '../absence.js';
import { type Lodging, roomOf } from '../bookings.js';
import { judgeNothingElse, watch } from '../effects.js';
import { rules } from '../rules/index.js';
import type { KeyTrial, Run } from '../run.js';
import { fieldsForNothing } from './nowhere.js';
import { paymentOf } from './payments.js';
import { sendable } from './survey.js';

/** The requests name nothing real, so a PMS that lets them in comes to no harm. */
export async function tryKeys(run: Run): Promise<void> {
  const { apiKey } = run.options;
  const keyRefusals = new Set<string>();

  async function trial(operation: Operation, { rule, apiKey: badKey }: KeyTrial, cause?: string): Promise<void> {
    const exchange = await run.line.send(operation, fieldsForNothing(run, operation), badKey);
    const { status, returnCode } = gistOf(exchange);
    const turnedAway = status === 401 || status === 403;
    const absent = run.silent.has(operation.name) || saysAbsent(exchange, undefined);
    const outcome = turnedAway || !absent ? run.inspect(operation, exchange, 'malformed').outcome : undefined;
    // DateTime has nothing else to refuse, so its refusal shows what a refused key looks like.
    if (operation.name === 'dateTime' && returnCode !== 0) keyRefusals.add(signatureOf(exchange));
    if (outcome === 'success' || turnedAway || keyRefusals.has(signatureOf(exchange))) {
      const leaks = /"(pmsDateTime|roomTypeId|rateId|upsellingId)"/.test(exchange.reply?.body ?? '');
      run.judge(rule, outcome !== 'success' && !leaks, {
        exchange,
        expected: 'a refusal',
        actual: outcome === 'success' ? 'success' : 'a refusal that holds the data',
        path: '$.returnCode',
        cause,
      });
    } else if (status !== 0) {
      // It may have been refused for its unknown ids, with the key never looked at.
      run.keyTrials.set(operation.name, [...(run.keyTrials.get(operation.name) ?? []), { rule, apiKey: badKey }]);
    }
  }

  for (const operation of [...run.modules].flatMap((module) => sendable(run, module))) {
    // An open health check gives nothing away, so by itself it does not fail a PMS.
    const isClock = operation.name === 'dateTime';
    await trial(operation, { rule: isClock ? rules.keyOnClock : rules.missingKey, apiKey: null });
    await trial(operation, { rule: isClock ? rules.keyOnClock : rules.wrongKey, apiKey: 'not-the-key' });
  }
  if (run.failed(rules.wrongKey)) return;
  const nearMisses = {
    'with its last character cut off': apiKey.slice(0, -1).trim(),
    'with a character added': `${apiKey}0`,
    ...(!run.failed(rules.missingKey) && { 'with all its characters left out': '' }),
  };
  for (const [how, nearMiss] of Object.entries(nearMisses)) {
    await trial(
      run.failed(rules.keyOnClock) ? operations.reservation : operations.dateTime,
      { rule: rules.wrongKey, apiKey: nearMiss },
      `The right key was accepted ${how}: only a part is compared.`,
    );
  }
}

/** A key that is checked only after the work is done shows in nothing but a read-back. */
export async function writeWithWrongKey(run: Run, lodging: Lodging): Promise<void> {
  if (run.failed(rules.wrongKey)) return;
  const writes = [
    [operations.addPayment, paymentOf(run, lodging, { cash: 6 })],
    ...(roomOf(lodging).room.isAvailable ? [[operations.checkIn, lodging.ids] as const] : []),
  ] as const;
  for (const [operation, request] of writes) {
    const change = await watch(run, lodging, async () => {
      run.line.clearToSend(operation);
      if (operation.name === 'checkIn') lodging.booking.checkedIn.add(lodging.roomId);
      run.latest = await run.line.send(operation, writeRequest(operation, request, run.currency), 'not-the-key');
    });
    judgeNothingElse(run, change, { rule: rules.wrongKey });
  }
}
