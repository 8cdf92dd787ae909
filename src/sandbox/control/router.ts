import Router, { type RouterContext } from '@koa/router';
import type { Static, TObject } from '@sinclair/typebox';
import type { Middleware } from 'koa';
import { refused } from '../../../contract/envelope.js';
import { closed, object, plain } from '../../../contract/fields.js';
import { quote } from '../../../contract/json.js';
import { parse } from '../../../contract/parse.js';
import { Refusal } from '../../../contract/refusal.js';
import { type Reason, returnCodes } from '../../../contract/return-codes.js';
import { toWire } from '../../../contract/wire.js';
import { readBody } from '../../server/body.js';
import { adminGuard } from '../../server/keys.js';
import { leaveOutOfLog } from '../../server/logging.js';
import { routesWith405 } from '../../server/routes.js';
import { SetupError } from '../../setup/errors.js';
import { FIRST_HOTEL, type SandboxContext } from '../hotels.js';
import type { Services } from '../services.js';
import type { Route } from './route.js';
import { controlRoutes } from './routes.js';

const NoFields = object({}, closed);

/** The hotel's refusals that the control API answers with 404. It answers the others with 409. */
const notFoundReasons = new Set<Reason>([
  'unknownBooking',
  'unknownRoom',
  'unknownGuest',
  'unknownRoomType',
  'unknownBoard',
  'unknownRate',
  'unknownTimeSlot',
  'unknownExtra',
]);

async function serveRoute(ctx: RouterContext, route: Route, services: Services): Promise<void> {
  const { hotels } = services;
  const { hotel: hotelId = FIRST_HOTEL, ...query } = ctx.query;
  const [target = ''] = Object.values(ctx.params);
  // Otherwise a misspelt ?hotel= would select the first hotel, and could reset the wrong hotel.
  if (ctx.method !== 'GET') parse(NoFields, query, '');
  if (typeof hotelId !== 'string' || `${hotelId}${target}`.includes('\0'))
    throw new Refusal('notFound', `Nothing is called ${quote(target || hotelId)}`);

  const given = ctx.method === 'GET' ? query : route.document ? {} : await readBody(ctx);
  // Amounts are in the hotel's currency, which is known only inside the route's transaction.
  let currency = '';
  const parsed = (): Static<TObject> => parse(route.request ?? NoFields, given, currency);
  const input = route.takesMoney ? undefined : parsed();
  const atDesk =
    <T>(work: (context: SandboxContext) => Promise<T>) =>
    (context: SandboxContext): Promise<T> => {
      currency = context.setup.currency;
      return work(context);
    };
  const result = await route.handle({
    ...services,
    ctx,
    hotelId,
    target,
    get input() {
      return input ?? parsed();
    },
    read: (work) => hotels.read(hotelId, atDesk(work)),
    write: (work) => hotels.write(hotelId, atDesk(work)),
  });
  // A route that opened no transaction must still refuse an unknown hotel.
  if (!currency && !route.acrossHotels) await hotels.read(hotelId, async () => undefined);
  ctx.status = route.status ?? 200;
  ctx.body = toWire(plain(route.result), result, currency);
  // The console polls every second. Logging that would hide the kiosks' calls.
  if (ctx.method === 'GET') leaveOutOfLog(ctx);
}

/** Everything under `/sandbox/`, with and without the base path. A success is plain JSON, and an error an envelope. */
export function controlApi(basePath: string, adminKey: string, services: Services): Middleware {
  const requireAdmin = adminGuard(adminKey);
  const prefixes = [...new Set(['/sandbox', `${basePath}/sandbox`])];
  const router = new Router();
  for (const route of Object.values(controlRoutes).flat()) {
    const paths = prefixes.map((prefix) => prefix + route.path);
    router.register(paths, [route.method], (ctx) => serveRoute(ctx, route, services));
  }
  const routes = routesWith405(router);

  return async (ctx, next) => {
    if (!prefixes.some((prefix) => ctx.path.startsWith(`${prefix}/`))) return next();
    requireAdmin(ctx);
    try {
      await routes(ctx, () =>
        Promise.reject(
          new Refusal(
            'notFound',
            `The control API has no ${quote(ctx.path, 120)}; /sandbox/openapi.json lists its calls`,
          ),
        ),
      );
    } catch (error) {
      if (error instanceof SetupError) throw new Refusal('invalidRequest', error.message);
      // A kiosk gets the hotel's refusals as HTTP 200, but a script expects an error status.
      if (!(error instanceof Refusal) || returnCodes[error.reason].status !== 200) throw error;
      ctx.status = notFoundReasons.has(error.reason) ? 404 : 409;
      ctx.body = refused(error);
    }
  };
}
