import { scratch } from './scratch.js';

/** A database that outlives a server, for a restart. */
export async function lastingDatabase() {
  return scratch()('hotel.db');
}
