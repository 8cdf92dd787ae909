import { quote } from '../../contract/json.js';
import { Refusal } from '../../contract/refusal.js';
import { setReady } from '../store/rooms.js';
import type { HotelContext } from './context.js';
import { roomNamed } from './setup.js';

/** Call this when the guests have left a room. */
export async function vacate({ tx, setup }: HotelContext, roomId: string): Promise<void> {
  if (setup.housekeeping) await setReady(tx, { roomId, ready: 0 });
}

export async function markRoom(context: HotelContext, name: string, ready: boolean): Promise<void> {
  const room = roomNamed(context.setup, name);
  if (!room) throw new Refusal('unknownRoom', `No room has the name ${quote(name)}`);
  await setReady(context.tx, { roomId: room.id, ready: Number(ready) });
}
