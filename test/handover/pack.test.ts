import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { promisify } from 'node:util';
import { createConfig, lintFromString } from '@redocly/openapi-core';
import newman from 'newman';
import { expect, test } from 'vitest';
import { fileNames } from '../../src/handover/file-names.js';
import { writePack } from '../../src/handover/folder.js';
import { cli } from '../support/process.js';
import { on, otherPms, results, success } from '../support/proxy.js';
import { scratch } from '../support/scratch.js';

const FLAGS = ['--booking-code', 'DUE002', '--multi-room-code', 'MULTI3', '--late-read', '0', '--slow', '600'];

async function handover(url, more = [], key = 'key') {
  const path = scratch();
  const ended = await cli(['handover', url, '--out', path('pack'), '--api-key', key, ...FLAGS, ...more]);
  expect(readdirSync(path()), ended.stderr).toEqual(['pack']);
  const texts = Object.entries(fileNames).map(([part, name]) => [part, readFileSync(path(`pack/${name}`), 'utf8')]);
  return { ...ended, pack: Object.fromEntries(texts) };
}

async function runInNewman({ collection, environment }, secrets) {
  const envVar = Object.entries(secrets).map(([key, value]) => ({ key, value }));
  const files = { collection: JSON.parse(collection), environment: JSON.parse(environment) };
  const { run } = await promisify(newman.run)({ ...files, envVar });
  return run.failures.map(({ source, error }) => `${source.name}: ${error.test ?? error.message}`);
}

const itemsOf = ({ collection }) => JSON.parse(collection).item.flatMap(({ item }) => item);
const words = (html) => html.replace(/<[^>]+>/g, ' ').replace(/\s+/g, ' ');

test('the pack of the reference passes in Newman, and lists the bookings that are still usable', async () => {
  const pms = await otherPms();
  const { code, stderr, pack } = await handover(pms.url, ['--disposable-code', 'FAMILY4', '--name', '<b>Inn</b>']);
  expect([code, stderr]).toEqual([0, expect.stringContaining('Roommatik cannot reach')]);
  const cover = words(pack.cover);
  expect(cover).toMatch(/DUE002 202 2027-03-08 2027-03-10 Not checked in/);
  for (const text of [pms.url, 'conforms', 'Send it separately', 'Not usable after the check: FAMILY4'])
    expect(cover).toContain(text);
  expect(pack.cover).not.toContain('<b>');
  expect(itemsOf(pack).filter(({ response }) => !response[0]?.name.startsWith('Success'))).toEqual([]);
  const examples = itemsOf(pack).flatMap(({ response }) => response);
  const texts = examples.flatMap(({ body, originalRequest: { url, body: sent } }) => [body, url.raw, sent?.raw]);
  expect(texts.join().match(/(: "|=)REDACTED/g)).toBeNull();

  pms.calls.length = 0;
  expect(await runInNewman(pack, { apiKey: 'key' })).toEqual([]);
  expect(new Set(pms.calls.map(({ name }) => name)).size).toBe(24);
});

test('a failing PMS with only the Basic module gets a pack that says so', async () => {
  const stuck = on('cancelCheckIn', () => success(null));
  const pms = await otherPms((call) =>
    call.url.pathname.includes('/basic/') && call.name !== 'touristTax' ? stuck(call) : { status: 404, raw: '' },
  );
  const { code, pack } = await handover(pms.url);
  expect(code).toBe(1);
  expect(words(pack.cover)).toMatch(/does not conform.*This PMS fails the check.*Basic fails.*Stay not included/);
  expect(words(pack.cover)).toContain('Not usable after the check: DUE002');
  expect(JSON.parse(pack.environment).values).toContainEqual(
    expect.objectContaining({ key: 'bookingCode', value: '' }),
  );
  expect(JSON.parse(pack.collection).item.map(({ name }) => name)).toEqual(['Basic']);

  const { openapi, servers, paths, tags } = JSON.parse(pack.openApi);
  expect([openapi, servers[0].url, tags.map(({ name }) => name)]).toEqual(['3.0.3', pms.url, ['Basic']]);
  expect(Object.keys(paths).filter((path) => !path.includes('/basic/') || /TouristTax/i.test(path))).toEqual([]);
  const config = await createConfig({
    rules: { struct: 'error', 'no-unresolved-refs': 'error', 'no-unused-components': 'error' },
  });
  expect((await lintFromString({ source: pack.openApi, config })).map(({ message }) => message)).toEqual([]);
});

test("the examples are the PMS's own replies, with no key, card or guest data", async () => {
  const [key, gateway, card] = ['k3y-0f-th3-v3nd0r', 'g4t3w4y-s3cr3t', '4012888888881881'];
  const guest = {
    guestId: '9001',
    firstName: 'Zenobia',
    lastName1: 'Quarrington',
    idNumber: 'QX5512907',
    birthdate: '19610719',
  };
  const leaky = results('reservation', (result, _call, json) => {
    json.pmsMessage = `Own reply for Quarrington, card ${card}, key ${key}`;
    result.cardNumber = card;
    for (const { room } of result.reservationComponent) room.guest.push(guest);
  });
  const pms = await otherPms((call) => {
    if (call.key !== key || call.request.headers['x-gateway'] !== gateway) return { status: 401, raw: '' };
    const accepted = { ...call, key: 'key', forward: () => call.send(call.name, call.fields) };
    return leaky(accepted) ?? accepted.forward();
  });
  const { pack } = await handover(pms.url, ['--header', `X-Gateway: ${gateway}`], key);

  const traffic = pms.calls.map(({ body, answer }) => body + answer.body).join();
  const seen = traffic.matchAll(/"(?:firstName|lastName\d|idNumber|email|accountNumber)":"?([^",]{6,})/g);
  const secrets = new Set([key, gateway, card, guest.birthdate, ...[...seen].map(([, value]) => value)]);
  expect(secrets.size).toBeGreaterThan(10);
  // The collection's own requests and the OpenAPI examples have invented guests, who may share a value with the run.
  const invented = ['contract/openapi-3.0.json', 'postman/roommatik-pms.postman_collection.json']
    .map((file) => readFileSync(file, 'utf8'))
    .join();
  const all = Object.values(pack).join();
  expect([...secrets].filter((secret) => all.includes(secret) && !invented.includes(secret))).toEqual([]);

  const { request, response } = itemsOf(pack).find(({ name }) => name === 'Reservation by code');
  const { pmsMessage, result } = JSON.parse(response[0].body);
  expect(pmsMessage).toBe('Own reply for REDACTED, card REDACTED, key REDACTED');
  expect(result.reservationComponent[0].room.guest.at(-1)).toMatchObject({ guestId: '9001', firstName: 'Irene' });
  expect(request.header).toContainEqual({ key: 'X-Gateway', value: '{{HEADER_X_GATEWAY}}' });
});

test('an unusable --out is refused before any request, and a check that cannot start writes no pack', async () => {
  const [pms, path] = [await otherPms(), scratch()];
  mkdirSync(path('mine'));
  writeFileSync(path('mine/index.html'), 'mine');
  const run = (...more) => cli(['handover', pms.url, '--api-key', 'wrong', ...more], { cwd: path() });
  for (const [more, message] of [
    [[], '--out'],
    [['--out', 'mine'], 'it has other files'],
    [['--out', 'pack', '--json', 'pack/report.json'], '--json must be outside'],
  ])
    expect(await run(...more)).toMatchObject({ code: 2, stderr: expect.stringContaining(message) });
  expect(pms.calls).toEqual([]);
  expect([(await run('--out', 'pack')).code, existsSync(path('pack'))]).toEqual([2, false]);
});

test('a pack replaces an earlier pack completely or not at all', () => {
  const path = scratch();
  const packWith = (text) => Object.fromEntries(Object.keys(fileNames).map((part) => [part, text]));
  const onDisk = () => new Set(readdirSync(path('pack')).map((name) => readFileSync(path(`pack/${name}`), 'utf8')));
  writePack(path('pack'), packWith('first'));
  expect(() => writePack(path('pack'), { ...packWith('second'), report: undefined })).toThrow('Cannot write --out');
  expect([onDisk(), readdirSync(path())]).toEqual([new Set(['first']), ['pack']]);
  writePack(path('pack'), packWith('third'));
  expect([onDisk(), readdirSync(path())]).toEqual([new Set(['third']), ['pack']]);
});
