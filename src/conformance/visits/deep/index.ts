// The visits that --deep adds. Those for the most likely and most costly faults come first.

import type { Visit } from '../visit.js';
import { hardDates } from './calendar.js';
import { hardGuests } from './guests.js';
import { inventory } from './inventory.js';
import { hardMoney } from './money.js';
import { everyOrder } from './order.js';
import { nearMisses } from './privacy.js';
import { races } from './races.js';
import type { TestRooms } from './test-rooms.js';

export const deepVisits: Visit<TestRooms>[] = [
  ...races,
  ...hardMoney,
  ...hardGuests,
  ...everyOrder,
  ...nearMisses,
  ...hardDates,
  ...inventory,
];
