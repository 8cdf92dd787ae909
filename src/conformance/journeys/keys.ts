import { type Operation, operations } from '../../../contract/operations/index.js';
import { gistOf, saysAbsent, signatureOf } from '../absence.js';
import { rules } from '../rules/index.js';
import type { KeyTrial, Run } from '../run.js';
import { fieldsForNothing } from './nowhere.js';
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
      run.judge(rule, outcome !== 'success', {
        exchange,
        expected: 'a refusal',
        actual: 'success',
        path: '$.returnCode',
        cause,
      });
    } else if (status !== 0) {
      // It may have been refused for its unknown ids, with the key never looked at.
      run.keyTrials.set(operation.name, [...(run.keyTrials.get(operation.name) ?? []), { rule, apiKey: badKey }]);
    }
  }

  for (const operation of [...run.modules].flatMap((module) => sendable(run, module))) {
    await trial(operation, { rule: rules.missingKey, apiKey: null });
    await trial(operation, { rule: rules.wrongKey, apiKey: 'not-the-key' });
  }
  if (run.failed(rules.wrongKey)) return;
  const nearMisses = {
    'with its last character cut off': apiKey.slice(0, -1).trim(),
    'with a character added': `${apiKey}0`,
  };
  for (const [how, nearMiss] of Object.entries(nearMisses)) {
    await trial(
      operations.dateTime,
      { rule: rules.wrongKey, apiKey: nearMiss },
      `The right key was accepted ${how}: only a part is compared.`,
    );
  }
}
