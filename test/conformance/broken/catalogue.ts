import { components, on, refusal, results } from '../../support/proxy.js';
import { deeply, oneBooking, set, withRequest } from './rewrites.js';

const quotes = { operations: ['BoardTypes', 'TotalPrice'] };
const BOARD_PRICES = { 1: 11.5, 2: 29, 3: 44 };

export const boardPriceOf = ({ boardTypeId }) => BOARD_PRICES[boardTypeId] ?? 0;
export const guestsOf = (fields) => Number(fields.numberOfAdults) + Number(fields.numberOfChildren);
const boardNights = (fields) => (fields.timeSlotId === '2' ? 1 : Number(fields.numberOfNights));

export const stayPrices = (change) =>
  results('totalPrice', (result, { fields }) =>
    set(result, { stayPrice: Math.round(100 * change(result.stayPrice, fields)) / 100 }),
  );

/** TotalPrice charges the board this many times, instead of once for each guest and night. */
const boardTimes = (times) =>
  stayPrices(
    (price, fields) => price + boardPriceOf(fields) * (times(fields) - guestsOf(fields) * boardNights(fields)),
  );

export const listedBoards = (change) =>
  results('boardTypes', ({ boardType }, { fields }) => {
    for (const board of boardType) set(board, change(board, fields));
  });

export const filteredExtras = (change) =>
  results('upsellingOptions', (extras, { fields }) => {
    for (const extra of fields.bookingCode ? extras : []) set(extra, change(extra));
  });

const refusesBoard = (id) => on('totalPrice', ({ fields }) => (fields.boardTypeId === id ? refusal(-40) : undefined));

export const catalogue = [
  {
    rule: 'catalogue.quotable',
    fault: 'a listed rate is always refused',
    blames: ['Rates', 'TotalPrice'],
    rewrite: on('totalPrice', ({ fields }) => (fields.rateId === '2' ? refusal(-40) : undefined)),
    options: quotes,
  },
  {
    rule: 'catalogue.board-price',
    fault: 'one board is listed at an old, lower price',
    blames: ['BoardTypes', 'TotalPrice'],
    rewrite: listedBoards(({ boardTypeId, price }) => (boardTypeId === 2 ? { price: (price / 29) * 25 } : {})),
    options: quotes,
  },
  {
    rule: 'catalogue.board-price',
    fault: 'boards are listed at a higher price than is quoted',
    blames: ['BoardTypes', 'TotalPrice'],
    rewrite: listedBoards(({ price }) => ({ price: price * 3 })),
    options: quotes,
  },
  {
    rule: 'catalogue.board-price',
    fault: 'BoardTypes ignores the guests',
    blames: ['BoardTypes'],
    rewrite: withRequest('boardTypes', () => ({ NumberGuests: 1 })),
    cause: /NumberGuests/,
    options: quotes,
  },
  {
    rule: 'catalogue.board-price',
    fault: 'TotalPrice charges the board for one night',
    blames: ['TotalPrice'],
    rewrite: boardTimes(guestsOf),
    cause: /each night/,
    options: quotes,
  },
  {
    rule: 'catalogue.board-price',
    fault: 'TotalPrice charges the board for one guest',
    blames: ['TotalPrice'],
    rewrite: boardTimes(boardNights),
    cause: /each guest/,
    options: quotes,
  },
  {
    rule: 'catalogue.quotable',
    fault: 'a listed board is always refused',
    blames: ['BoardTypes', 'TotalPrice'],
    rewrite: refusesBoard('2'),
    options: quotes,
  },
  {
    rule: 'catalogue.quotable',
    fault: 'the last listed board is always refused',
    blames: ['BoardTypes', 'TotalPrice'],
    rewrite: refusesBoard('3'),
    options: quotes,
  },
  {
    rule: 'catalogue.unavailable',
    fault: 'a closed rate is quoted',
    blames: ['TotalPrice', 'Rates'],
    rewrite: withRequest('totalPrice', ({ rateId }) => (rateId === '3' ? { rateId: 2 } : {})),
    options: deeply('TotalPrice'),
  },
  {
    rule: 'catalogue.unavailable',
    fault: 'a board that is on sale is listed as unavailable',
    blames: ['BoardTypes', 'TotalPrice'],
    rewrite: listedBoards(({ boardTypeId }) => (boardTypeId === 2 ? { isAvailable: false } : {})),
    options: deeply('TotalPrice'),
  },
  {
    rule: 'catalogue.board-name',
    fault: 'a walk-in always has the name of the first board',
    blames: ['Walk-in CheckIn', 'BoardTypes'],
    rewrite: components((each) => set(each, { boardTypeName: 'AD' }), 'walkInCheckIn'),
    options: oneBooking,
  },
  {
    rule: 'catalogue.extras',
    fault: 'the unfiltered list loses appliesPerDay',
    blames: ['UpsellingOptions'],
    rewrite: results(
      'upsellingOptions',
      (extras, { fields }) => !fields.bookingCode && set(extras[1], { appliesPerDay: false }),
    ),
    options: { operations: ['UpsellingOptions'] },
  },
  {
    rule: 'catalogue.extras',
    fault: 'a price per guest is multiplied for the booking',
    blames: ['UpsellingOptions'],
    rewrite: filteredExtras(({ price, appliesPerGuest }) => (appliesPerGuest ? { price: price * 2 } : {})),
    cause: /one guest/,
    options: { operations: ['UpsellingOptions'] },
  },
];
