import { clockRoutes } from './clock.js';
import { frontDeskRoutes } from './front-desk.js';
import { hotelRoutes } from './hotels.js';
import { keyRoutes } from './keys.js';
import type { Route } from './route.js';
import { trafficRoutes } from './traffic.js';
import { webhookRoutes } from './webhooks.js';

export const controlRoutes: Record<string, Route[]> = {
  Hotels: hotelRoutes,
  Keys: keyRoutes,
  Clock: clockRoutes,
  'Front desk': frontDeskRoutes,
  Traffic: trafficRoutes,
  Webhooks: webhookRoutes,
};
