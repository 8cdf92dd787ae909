import { type InHotel, query } from './query.js';
import type { Tx } from './store.js';

const count = query((db, p: InHotel<{ name: string }>) =>
  db
    .insertInto('counters')
    .values({ hotelId: p.hotelId, name: p.name, value: 1 })
    .onConflict((clash) =>
      clash.columns(['hotelId', 'name']).doUpdateSet((eb) => ({ value: eb('counters.value', '+', 1) })),
    )
    .returning('value'),
);

/** 1, 2, 3 and so on. Unlike a sequence, it rolls back with its transaction, so it leaves no gap. */
export async function nextNumber(tx: Tx, name: string): Promise<number> {
  const [row] = await count(tx, { name });
  if (!row) throw new Error(`The counter ${name} returned no row`);
  return row.value;
}
