import fc from 'fast-check';
import { expect, test } from 'vitest';
import { operationList } from '../../contract/operations/index.js';
import { controlRoutes } from '../../src/sandbox/control/routes.js';
import { openHotel } from '../support/hotel.js';

const awkward = fc.oneof(
  fc.constantFrom(
    '\0',
    'a\0b',
    '\ud800',
    'x\udc00',
    '',
    ' ',
    '__proto__',
    'constructor',
    "'; --",
    '１２',
    'İß',
    'ﷺ'.repeat(200),
    '😀'.repeat(200),
    'x'.repeat(5000),
  ),
  fc.constantFrom(
    0,
    -1,
    1.5,
    50,
    365,
    2 ** 31,
    999_999_999,
    2 ** 53,
    1e21,
    1e308,
    '1e3',
    '99999999999',
    null,
    true,
    [],
    {},
    [[]],
    [null],
  ),
  fc.constantFrom(
    '00000000',
    '19000101',
    '29991231',
    '29991231T2359',
    '19000101T0000',
    '20270308T0000',
    '20270230T1200',
    'STAY05',
    'GONE09',
    '205',
    '1205',
  ),
  fc.string({ unit: 'binary' }),
  fc.jsonValue({ maxDepth: 2 }),
);

/** The example, with about one value in seven replaced. Most of it stays valid, so that requests get past the edge. */
function near(example) {
  const parts = Array.isArray(example)
    ? fc.tuple(...example.map(near))
    : example?.constructor === Object
      ? fc.record(Object.fromEntries(Object.entries(example).map(([key, value]) => [key, near(value)])))
      : fc.constant(example);
  return fc.oneof({ weight: 6, arbitrary: parts }, { weight: 1, arbitrary: awkward });
}

// Byte for byte, as a query cannot hold half a surrogate pair in any other way.
const escaped = (value) =>
  [...(typeof value === 'string' ? value : JSON.stringify(value))]
    .map((character) => (character.isWellFormed() ? encodeURIComponent(character) : '%ED%A0%80'))
    .join('');

function send(url, method, fields) {
  const query =
    method === 'GET'
      ? `?${Object.entries(fields ?? {})
          .slice(0, 20)
          .map(([key, value]) => `${escaped(key)}=${escaped(value)}`)
          .join('&')}`
      : '';
  return fetch(url + query, {
    method,
    headers: { 'API-Key': 'key', 'Admin-Key': 'admin' },
    body: method === 'GET' ? undefined : JSON.stringify(fields),
  });
}

test.each(operationList)(
  'generated requests for $title get an envelope, and never a 500',
  async ({ path, method, example }) => {
    const errors = [];
    const hotel = await openHotel({ log: { info() {}, error: ({ err }) => errors.push(err.stack) } });
    const envelope = async (fields) => {
      const response = await send(hotel.url + path, method, fields);
      expect([Object.keys(await response.json()).join(), errors]).toEqual([
        'returnCode,description,result,pmsMessage,userMessage',
        [],
      ]);
    };
    await fc.assert(fc.asyncProperty(near(example.request), envelope), { seed: 24, numRuns: 100 });
    // Whatever got in can be read out again.
    expect([(await hotel.admin('GET /bookings?limit=500')).http, (await hotel.admin('GET /requests')).http]).toEqual([
      200, 200,
    ]);
  },
);

// Not webhooks: a generated URL could name a host that is not ours.
const withBodies = Object.values(controlRoutes)
  .flat()
  .filter(({ name, example }) => example && name !== 'createWebhook');

test.each(withBodies)(
  'generated requests for the control call $name never get a 500',
  async ({ path, method, example }) => {
    const { url } = await openHotel();
    const answered = async (fields) =>
      (await send(`${url}/sandbox${path.replace(':code', 'DUE002').replace(':roomName', '211')}`, method, fields))
        .status < 500;
    await fc.assert(fc.asyncProperty(near(example), answered), { seed: 24, numRuns: 100 });
  },
);
