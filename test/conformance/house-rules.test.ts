import fc from 'fast-check';
import { expect, test } from 'vitest';
import { hotelWith, switches } from '../support/house-rules.js';
import { broken, LONG, on, otherPms, refusal } from '../support/proxy.js';

const names = Object.keys(switches);
const resultOf = ({ results }, id) => results.find(({ rule }) => rule === id);
const outcomeOf = (report) => [report.verdict, broken(report).map(({ message }) => message)];

test.each(names.map((name) => [name]))('a hotel with %s passes with no warning', async (name) => {
  expect(outcomeOf(await (await hotelWith([name])).check())).toEqual(['pass', []]);
});

test('so does every combination of them', async () => {
  const property = fc.asyncProperty(fc.subarray(names, { minLength: 2 }), async (chosen) => {
    expect(outcomeOf(await (await hotelWith(chosen)).check())).toEqual(['pass', []]);
  });
  const numRuns = LONG ? 50 : 4;
  await fc.assert(property, { seed: 20270308, numRuns, examples: [[names]] });
}, 1_800_000);

test('a hotel that wants the whole party gets it registered', async () => {
  const { check, hotel } = await hotelWith(['wholePartyFirst']);
  expect(resultOf(await check({ modules: ['basic'] }), 'multi-room.check-in').status).toBe('pass');
  expect((await hotel.room('MULTI3', 1)).room.guest).toHaveLength(2);
});

test('a refused early check-out is not run, in the words of the PMS, with the booking to supply', async () => {
  const report = await (await hotelWith(['noEarlyCheckOut'])).check({ departingCode: undefined });
  expect([outcomeOf(report), resultOf(report, 'check-out.ends-stay')]).toMatchObject([
    ['incomplete', []],
    { status: 'not-run', message: expect.stringMatching(/"Not before the day booked".*--departing-code/) },
  ]);
});

test('the report says which readings it learned', async () => {
  const { readings } = await (await hotelWith(['taxInsidePrice', 'totalIsWhatIsLeft'])).check();
  expect(readings).toEqual(
    expect.arrayContaining(['taxPrice is a part of price', 'totalPrice is what is left to pay']),
  );
});

test.each([
  'newGuest',
  'bookingFormId',
  'addPayment',
  'checkIn',
  'totalPrice',
  'walkInCheckIn',
  'upselling',
  'extraChargeToFolio',
  'stay',
  'extendStayOption extendStay',
  'checkOut',
])('a PMS cannot pass by refusing every %s', async (refused) => {
  const report = await (await otherPms(on(refused, () => refusal(-1, 'House rule')))).check();
  expect(report.verdict).not.toBe('pass');
});
