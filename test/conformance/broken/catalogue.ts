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
  [
    'catalogue.board-price',
    'one board is listed at an old, lower price',
    listedBoards(({ boardTypeId, price }) => (boardTypeId === 2 ? { price: (price / 29) * 25 } : {})),
    undefined,
    quotes,
  ],
  [
    'catalogue.board-price',
    'boards are listed at a higher price than is quoted',
    listedBoards(({ price }) => ({ price: price * 3 })),
    undefined,
    quotes,
  ],
  [
    'catalogue.board-price',
    'BoardTypes ignores the guests',
    withRequest('boardTypes', () => ({ NumberGuests: 1 })),
    /NumberGuests/,
    quotes,
  ],
  ['catalogue.board-price', 'TotalPrice charges the board for one night', boardTimes(guestsOf), /each night/, quotes],
  [
    'catalogue.board-price',
    'TotalPrice charges the board for one guest',
    boardTimes(boardNights),
    /each guest/,
    quotes,
  ],
  ['catalogue.quotable', 'a listed board is always refused', refusesBoard('2'), undefined, quotes],
  ['catalogue.quotable', 'the last listed board is always refused', refusesBoard('3'), undefined, quotes],
  [
    'catalogue.unavailable',
    'a closed rate is quoted',
    withRequest('totalPrice', ({ rateId }) => (rateId === '3' ? { rateId: 2 } : {})),
    undefined,
    deeply('TotalPrice'),
  ],
  [
    'catalogue.unavailable',
    'a board that is on sale is listed as unavailable',
    listedBoards(({ boardTypeId }) => (boardTypeId === 2 ? { isAvailable: false } : {})),
    undefined,
    deeply('TotalPrice'),
  ],
  [
    'catalogue.board-name',
    'a walk-in always has the name of the first board',
    components((each) => set(each, { boardTypeName: 'AD' }), 'walkInCheckIn'),
    undefined,
    oneBooking,
  ],
  [
    'catalogue.extras',
    'the unfiltered list loses appliesPerDay',
    results(
      'upsellingOptions',
      (extras, { fields }) => !fields.bookingCode && set(extras[1], { appliesPerDay: false }),
    ),
    undefined,
    { operations: ['UpsellingOptions'] },
  ],
  [
    'catalogue.extras',
    'a price per guest is multiplied for the booking',
    filteredExtras(({ price, appliesPerGuest }) => (appliesPerGuest ? { price: price * 2 } : {})),
    /one guest/,
    { operations: ['UpsellingOptions'] },
  ],
];
