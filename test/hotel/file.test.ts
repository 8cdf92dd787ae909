import { readFileSync, writeFileSync } from 'node:fs';
import { Ajv } from 'ajv';
import iconv from 'iconv-lite';
import { expect, test, vi } from 'vitest';
import { parse } from 'yaml';
import { parseHotel, readSource } from '../../src/hotel/file/read.js';
import { openHotel } from '../support/hotel.js';
import { scratch } from '../support/scratch.js';

const clean = `name: Pensión O’Neil €
timeZone: Europe/Madrid
currency: EUR
roomTypes:
  - { id: 007, name: Doble, maxOccupancy: 2, price: 80.50 }
rooms:
  - { name: 101, type: 007 }
  - { name: 007, type: 007 }
bookings:
  - code: 0042
    holder: { lastName1: Muñoz }
    rooms:
      - room: 007
        arrival: 20270308
        departure: 20270310
        guests: [{ lastName1: Muñoz, birthdate: 19800102, zipCode: 08001 }]
  - code: NEXT
    holder: { lastName1: Sáez }
    rooms: [{ room: 007, arrival: 2027-03-10 }]
`;

function read(bytes) {
  const path = scratch()('hotel.yaml');
  writeFileSync(path, bytes);
  return readSource(path);
}

const served = async (bytes) => {
  const hotel = await openHotel({ hotel: read(bytes) });
  return [(await hotel.rows('hotels'))[0].name, await hotel.booking('0042')];
};

test('unquoted ids keep their zeros', async () => {
  const [, { reservationId, reservationComponent }] = await served(clean);
  expect([reservationId, reservationComponent[0].room]).toMatchObject([
    '0042',
    { roomId: '007', roomType: { roomTypeId: '007' }, guest: [{ zipCode: '08001' }] },
  ]);
});

test.each([
  ['a byte-order mark', `\uFEFF${clean}`],
  ['UTF-16 LE', iconv.encode(clean, 'utf16le', { addBOM: true })],
  ['UTF-16 BE', iconv.encode(clean, 'utf16be', { addBOM: true })],
  ['UTF-16 with no mark', iconv.encode(clean, 'utf16le')],
  ['Windows-1252', iconv.encode(clean, 'windows1252')],
  ['CRLF', clean.replaceAll('\n', '\r\n')],
  [
    'ISO dates',
    clean.replace('20270308', '2027-03-08').replace('20270310', '2027-03-10T12:00').replace('19800102', '1980-01-02'),
  ],
  ['dates that can be read only one way', clean.replace('20270308', '2027/3/8').replace('19800102', '1980.01.02')],
  ['the names of months', clean.replace('20270308', '8 March 2027').replace('20270310', 'Mar 10, 2027 12:00')],
  ['UTF-32', iconv.encode(clean, 'utf32le', { addBOM: true })],
  [
    'JSON with comments and a last comma',
    `// ours\n${JSON.stringify(parse(clean, { schema: 'failsafe' }))
      .replace('{', '{ /* a "b" */')
      .replace(/}$/, ',} // end')}`,
  ],
  ['JSON', JSON.stringify(parse(clean, { schema: 'failsafe' }), null, '\t')],
])('%s reads the same as the clean file', async (_name, bytes) => {
  expect(await served(bytes)).toEqual(await served(clean));
});

test.each([
  ['departure: 20270310', 'departure: 2027-02-30', /line 15: .*departure must be a real date.*"2027-02-30"/],
  ['departure: 20270310', 'departure: 10/03/2027', /line 15: .*must be a real date/],
  ['departure: 20270310', 'departure: 20270301', /line 15: .*must be after the arrival/],
  ['101, type: 007', '101, type: 7', /line 7: rooms\[0\].type is "7", an unknown room type; the hotel has 007/],
  ['arrival: 2027-03-10', 'arrival: 2027-03-09', /line 19: .*two bookings in room 007: 0042 .* NEXT/],
  ['code: NEXT', 'code: 0042', /line 17: .*used twice/],
  ['  - { name: 101', '\t- { name: 101', /line 7: it is indented with a tab/],
  ['Europe/Madrid', 'Madrid', /line 2: timeZone must be an IANA zone/],
  ['80.50', '"80,50"', /line 5: .*comma/],
  ['80.50', '80,50', /line 5: .*\b50 is not a known field/],
  ['maxOccupancy', 'sleeps', /line 5: roomTypes\[0\].maxOccupancy is missing/],
  ['currency: EUR', 'currency: EUR\ncolour: red', /line 4: colour is not a known field/],
  ['currency: EUR', 'currency: EUR\ncurrency: USD', /line 4: Map keys must be unique/],
  ['birthdate: 19800102', 'birthdate: 1980-13-02', /line 16: .*birthdate must be a real date/],
])('changing %s to %s names the line and the cause', async (from, to, message) => {
  await expect(served(clean.replace(from, to))).rejects.toThrow(message);
});

test('a file in two encodings is refused, and not guessed at', () => {
  expect(() => read(Buffer.concat([Buffer.from(clean), Buffer.from('# Mu\xF1oz\n', 'latin1')]))).toThrow(
    /line 20: the file is UTF-8, but/,
  );
});

test('a file that refers to itself is refused', () => {
  expect(() => parseHotel({ name: 'x', text: 'name: &a [*a]' })).toThrow(/nests deeper|alias/i);
});

test.each(['demo', 'starter'])('hotels/%s.yaml passes the schema that editors use', (name) => {
  const validate = new Ajv({ allowUnionTypes: true }).compile(
    JSON.parse(readFileSync('hotels/hotel.schema.json', 'utf8')),
  );
  validate(parse(readFileSync(`hotels/${name}.yaml`, 'utf8')));
  expect(validate.errors).toBeNull();
});

test.each([
  ['gbk', '北京饭店'],
  ['shiftjis', '東京ホテル'],
  ['windows1251', 'Гостиница'],
  ['windows1250', 'Wałęsa'],
])('a file in %s is refused', (encoding, name) => {
  expect(() => read(iconv.encode(`currency: EUR\nname: ${name}\n`, encoding))).toThrow(
    /line 2: .*(Save it as UTF-8|one encoding)/,
  );
});

test('a file that may be Windows-1252 is read so, and never in silence', async () => {
  const said = vi.spyOn(console, 'error').mockImplementation(() => undefined);
  read(iconv.encode(clean, 'windows1252'));
  expect(said.mock.calls).toEqual([[expect.stringMatching(/Windows-1252, in which line 1 has "ó"/)]]);
  said.mockRestore();
  const { url } = await openHotel();
  const posted = { method: 'POST', headers: { 'Admin-Key': 'admin' }, body: iconv.encode(clean, 'windows1252') };
  expect((await (await fetch(`${url}/sandbox/hotels`, posted)).json()).warning).toContain('Windows-1252');
});

test.each([
  [
    'YAML',
    () => `${clean}${'  - { code: A, holder: { name: B }, rooms: [{ room: 1, arrival: today }] }\n'.repeat(200_000)}`,
    /Write it as JSON/,
  ],
  ['values', () => `[${'{},'.repeat(3_000_000)}{}]`, /limit of 5000000 values/],
  ['aliases', () => `a: &a [${'1,'.repeat(2000)}]\nb: [${'*a,'.repeat(4000)}]`, /limit of 5000000 values/],
  ['bookings', () => `{"bookings":[${'0,'.repeat(200_000)}0]}`, /limit of 200000/],
])('a file past the limit on %s is refused', (_what, text, message) => {
  expect(() => parseHotel({ name: 'x', text: text() })).toThrow(message);
});
