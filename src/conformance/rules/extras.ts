// The lists of upgrades and products.
import { isValidRequest } from '../ledger/call.js';
import { verify, wrongAnswer } from './outcome.js';
import type { Rule } from './rule.js';

const upgradesListed: Rule = {
  id: 'upgrade.listed',
  level: 'should',
  section: '8.1',
  operation: 'roomUpgradeOptions',
  text: 'RoomUpgradeOptions returns a list for a room that is not checked in yet. The list may be empty.',
  problem: 'RoomUpgradeOptions returned an error instead of a list.',
  impact: 'The kiosk may show an error during an ordinary check-in.',
  harm: 'blocks-guest',
  fix: 'If there is no upgrade, return returnCode 0 and an empty list.',
  *check({ call, changes: [change] }) {
    if (call.name !== 'roomUpgradeOptions' || call.key !== 'right' || call.tag || change?.from !== 'due') return;
    if (call.outcome === 'done' || call.outcome === 'refused')
      yield verify(call.outcome === 'done', wrongAnswer(call, 'returnCode 0 and a list'));
  },
};

const optionsUsable: Rule = {
  id: 'extras.options',
  level: 'should',
  section: '8.2',
  operation: 'upsellingOptions',
  text: 'Each product has its own upsellingId, minUnits is not above maxUnits, and it does not end before it starts.',
  problem: 'UpsellingOptions lists a product that cannot be ordered.',
  impact: 'The guest cannot buy the product, or gets another one.',
  harm: 'wrong-data',
  fix: 'List each product once, with minUnits at most maxUnits, and startDateTime before endDateTime.',
  *check({ call }) {
    if (call.name !== 'upsellingOptions' || !isValidRequest(call)) return;
    const products = call.result ?? [];
    for (const [index, { upsellingId, minUnits, maxUnits, startDateTime, endDateTime }] of products.entries()) {
      if (!upsellingId) continue;
      const path = `$.result[${index}]`;
      yield verify(products.findIndex((other) => other.upsellingId === upsellingId) === index, {
        expected: 'each upsellingId once',
        actual: `upsellingId ${upsellingId} twice`,
        path,
      });
      yield verify(!(maxUnits > 0 && minUnits > maxUnits), {
        expected: 'minUnits at most maxUnits',
        actual: `minUnits ${minUnits}, maxUnits ${maxUnits}`,
        path,
      });
      yield verify(!(startDateTime && endDateTime && endDateTime < startDateTime), {
        expected: 'startDateTime before endDateTime',
        actual: `startDateTime ${startDateTime}, endDateTime ${endDateTime}`,
        path,
      });
    }
  },
};

export const rules = { upgradesListed, optionsUsable };
