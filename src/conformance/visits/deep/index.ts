// What --deep adds to a run, the likeliest and costliest faults first.

import type { Visit } from '../visit.js';
import { hardDates } from './calendar.js';
import type { Grounds } from './grounds.js';
import { hardGuests } from './guests.js';
import { inventory } from './inventory.js';
import { hardMoney } from './money.js';
import { everyOrder } from './order.js';
import { nearMisses } from './privacy.js';
import { races } from './races.js';

export const deepVisits: Visit<Grounds>[] = [
  ...races,
  ...hardMoney,
  ...hardGuests,
  ...everyOrder,
  ...nearMisses,
  ...hardDates,
  ...inventory,
];
