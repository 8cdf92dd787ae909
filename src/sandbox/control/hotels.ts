import { randomBytes } from 'node:crypto';
import { Type } from '@sinclair/typebox';
import { id, list, moment, object, optional, text } from '../../../contract/fields.js';
import type { JsonObject } from '../../../contract/json.js';
import { Refusal } from '../../../contract/refusal.js';
import { demoHotel } from '../../hotel/file/demo.js';
import { MAX_FILE_BYTES, parseHotel, withLines } from '../../hotel/file/read.js';
import { readBody } from '../../server/body.js';
import { readBytes } from '../../server/body-parser.js';
import { listHotels, setClock } from '../../store/hotels.js';
import { forgetLanguages } from '../../store/keys.js';
import { clear } from '../../store/query.js';
import { ALL_HOTELS } from '../../store/store.js';
import { hotelTables } from '../../store/tables.js';
import { decodeText } from '../../text/decode.js';
import { FIRST_HOTEL } from '../hotels.js';
import { issueKey } from '../keys.js';
import { exportState, restoreState } from '../snapshot.js';
import { Done, route } from './route.js';

const MAX_HOTELS = 1000;

const hotelFields = { hotelId: id('Pass it to other calls as ?hotel=.'), name: text('From its file.') };

export const hotelRoutes = [
  route({
    name: 'createHotel',
    method: 'POST',
    path: '/hotels',
    summary: "Create an isolated hotel. Its clock starts as a copy of the first hotel's clock.",
    document: 'A hotel file, in JSON or YAML. With no body, or {}, the demo hotel.',
    status: 201,
    acrossHotels: true,
    result: object({
      ...hotelFields,
      apiKey: text('Shown only now.'),
      keyId: id('Use this id to revoke the key.'),
      now: moment("The hotel's time."),
      warning: optional(text('Present if the encoding of the file had to be guessed.')),
    }),
    async handle({ ctx, hotels }) {
      let warning: string | undefined;
      const name = 'The hotel file';
      const written = decodeText(await readBytes(ctx, MAX_FILE_BYTES), name, (said) => {
        warning = said;
      });
      const source = { name, text: written };
      const existing = await hotels.store.read(ALL_HOTELS, (tx) => listHotels(tx, {}));
      if (existing.length >= MAX_HOTELS)
        throw new Refusal('invalidRequest', `A server holds at most ${MAX_HOTELS} hotels; delete one first`);
      const first = existing.find(({ hotelId }) => hotelId === FIRST_HOTEL);
      const hotelId = randomBytes(6).toString('hex');
      return withLines(source, () => {
        const file = /^\s*(\{\s*\}\s*)?$/.test(source.text) ? demoHotel() : parseHotel(source);
        return hotels.store.write(hotelId, async (tx) => {
          await hotels.saveFile(tx, file);
          if (first) await setClock(tx, { ...first, heldByFlag: 0 });
          await hotels.reset(tx, file);
          return {
            hotelId,
            name: file.name,
            warning,
            ...(await issueKey(tx, {})),
            now: (await hotels.contextIn(tx)).now,
          };
        });
      });
    },
  }),
  route({
    name: 'listHotels',
    method: 'GET',
    path: '/hotels',
    summary: 'List the hotels, oldest first.',
    acrossHotels: true,
    result: object({ hotels: list(object(hotelFields)) }),
    async handle({ hotels }) {
      const all = await hotels.store.read(ALL_HOTELS, (tx) => listHotels(tx, {}));
      return {
        hotels: all.sort((one, other) => Number(other.hotelId === FIRST_HOTEL) - Number(one.hotelId === FIRST_HOTEL)),
      };
    },
  }),
  route({
    name: 'deleteHotel',
    method: 'DELETE',
    path: '/hotels/:hotelId',
    summary: 'Delete a hotel, with its keys and webhooks.',
    acrossHotels: true,
    result: Done,
    async handle({ hotels, requests, target }) {
      if (target === FIRST_HOTEL)
        throw new Refusal('invalidRequest', 'The first hotel cannot be deleted; reset it instead');
      await hotels.write(target, ({ tx }) => clear(tx, hotelTables));
      hotels.forget(target);
      requests.clear(target);
      return {};
    },
  }),
  route({
    name: 'reset',
    method: 'POST',
    path: '/reset',
    summary:
      "Reload the hotel's file, and clear armed failures, idempotency keys, languages and logged calls. Keys, clock and webhooks are kept.",
    result: object({ ...hotelFields, now: moment("The hotel's time.") }),
    async handle({ hotels, requests, hotelId, write }) {
      const reset = await write(async ({ tx, setup, now }) => {
        await hotels.reset(tx);
        await forgetLanguages(tx, {});
        return { hotelId, name: setup.name, now };
      });
      requests.clear(hotelId);
      return reset;
    },
  }),
  route({
    name: 'exportState',
    method: 'GET',
    path: '/state',
    summary:
      "Export the hotel's file, clock, bookings, guests and folios. The export is not redacted. It contains no keys or webhooks.",
    result: Type.Unsafe<JsonObject>({ type: 'object', description: 'Send it back unchanged to restore the state.' }),
    handle: ({ hotels, read }) => read((context) => exportState(hotels, context)),
  }),
  route({
    name: 'restoreState',
    method: 'PUT',
    path: '/state',
    summary: 'Restore a state that was exported from this hotel or from another hotel.',
    document: 'An unchanged export.',
    result: Done,
    async handle({ ctx, hotels, write }) {
      const snapshot = await readBody(ctx, 4 * MAX_FILE_BYTES);
      await write((context) => restoreState(hotels, context, snapshot));
      return {};
    },
  }),
];
