import { expect, test } from 'vitest';
import { broken, components, on, otherPms, refusal, results } from '../support/proxy.js';
import { boardPriceOf, catalogue, guestsOf, listedBoards, stayPrices } from './broken/catalogue.js';
import { set } from './broken/rewrites.js';
import { testEachFires } from './fires.js';

testEachFires(catalogue);

const refusesQuote = (isRefused) => on('totalPrice', ({ fields }) => (isRefused(fields) ? refusal(-40) : undefined));

const correctVariants = {
  'board prices that include the room': listedBoards(({ price }, { Nights }) => ({ price: price + 90 * Nights })),
  'a rate that discounts the board too': stayPrices((price, { rateId }) => price * (rateId === '2' ? 0.9 : 1)),
  'only rates that discount the board': stayPrices((price, { rateId }) => price * (rateId === '2' ? 0.8 : 0.9)),
  'a rate that includes every board': stayPrices((price, fields) => {
    const nights = fields.timeSlotId === '2' ? 1 : fields.numberOfNights;
    return fields.rateId === '2' ? price + (44 - boardPriceOf(fields)) * guestsOf(fields) * nights : price;
  }),
  'a board that one rate does not sell': refusesQuote(
    ({ rateId, boardTypeId }) => rateId === '2' && boardTypeId === '2',
  ),
  'a rate for two guests or more': refusesQuote((fields) => fields.rateId === '2' && guestsOf(fields) < 2),
  'long board names in bookings': components((each) => set(each, { boardTypeName: `Board ${each.boardTypeName}` })),
  'extras that cost less with no dates': results('upsellingOptions', (extras, { fields }) => {
    for (const extra of fields.bookingCode ? [] : extras) extra.price -= 1;
  }),
};

test.each(Object.entries(correctVariants))('a PMS with %s gets no warning', async (_name, rewrite) => {
  const operations = ['BoardTypes', 'TotalPrice', 'UpsellingOptions', 'walkInCheckIn'];
  expect(broken(await (await otherPms(rewrite)).check({ operations }))).toEqual([]);
});
