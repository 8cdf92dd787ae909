import { expect, test } from 'vitest';
import { scenarioNames, scenarios } from '../../src/sandbox/scenarios.js';
import { DUE, openHotel } from '../support/hotel.js';

const payment = { ...DUE, paymentType: { cashPayment: { amount: 5 } } };

async function pay(url, headers = {}) {
  try {
    const response = await fetch(`${url}/v2/basic/AddPayment`, {
      method: 'POST',
      headers: { 'API-Key': 'key', ...headers },
      body: JSON.stringify(payment),
    });
    return `${response.status} ${response.headers.get('retry-after')} ${await response.text()}`;
  } catch (error) {
    return error.cause.code;
  }
}

const seen = {
  throttled: /^429 2 {"returnCode":-110,/,
  unavailable: /^503 null {"returnCode":-109,/,
  'server-error': /^500 null {"returnCode":-108,/,
  slow: /^200 null {"returnCode":0,/,
  timeout: /^UND_ERR_SOCKET$/,
  'connection-reset': /^ECONNRESET$/,
  'malformed-json': /^200 null {.*"result":{"$/,
  'html-error': /^502 null <!doctype html>/,
  'business-refusal': /^200 null {"returnCode":-226,.*reception/,
  'lost-reply': /^UND_ERR_SOCKET$/,
};

test.each(scenarioNames)(
  '%s plays by header and when armed, and applies the write only if it says so',
  async (scenario) => {
    const { url, admin, room } = await openHotel();
    expect(await pay(url, { 'X-Test-Scenario': scenario, 'X-Test-Delay-Ms': '20' })).toMatch(seen[scenario]);
    await admin('POST /failures', { scenario, operation: 'AddPayment', delayMs: 20 });
    expect((await room('DUE002')).deposit).toBe(scenarios[scenario].applied ? 85 : 80);
    expect(await pay(url)).toMatch(seen[scenario]);
    expect((await admin('GET /requests')).requests.filter((call) => call.scenario === scenario)).toHaveLength(2);
  },
);

test('an armed failure hits exactly its number of calls', async () => {
  const { admin, call } = await openHotel();
  await admin('POST /failures', { scenario: 'unavailable', calls: 3 });
  const statuses = await Promise.all(Array.from({ length: 8 }, async () => (await call('rates')).status));
  expect([statuses.filter((status) => status === 503).length, await admin('GET /failures')]).toEqual([
    3,
    { failures: [] },
  ]);
});

test('an unknown name gets 400 and the list, and a wrong key no scenario', async () => {
  const { url } = await openHotel();
  expect(await pay(url, { 'X-Test-Scenario': 'constructor' })).toMatch(
    new RegExp(`^400 .*${scenarioNames.join(', ')}`),
  );
  expect(await pay(url, { 'X-Test-Scenario': 'throttled', 'API-Key': 'no' })).toMatch(/^401/);
});

test('with scenarios off, they are refused', async () => {
  const { url, admin, room } = await openHotel({ scenarios: false });
  expect(await pay(url, { 'X-Test-Scenario': 'slow' })).toMatch(/^400 .*-112/);
  expect([(await admin('POST /failures', { scenario: 'slow' })).returnCode, (await room('DUE002')).deposit]).toEqual([
    -112, 80,
  ]);
});

test('a call that is being held up does not hold up other calls, or a shutdown', async () => {
  const { url, admin, close, code } = await openHotel();
  await admin('POST /failures', { scenario: 'timeout' });
  const held = pay(url);
  await expect.poll(() => admin('GET /failures'), { timeout: 60_000 }).toEqual({ failures: [] });
  expect(await code('rates')).toBe(0);
  await close();
  expect(await held).toBe('UND_ERR_SOCKET');
});
