import type { Hotels } from './hotels.js';
import type { RequestLog } from './request-log.js';

/** What the kiosk's routes and the control API share. */
export interface Services {
  hotels: Hotels;
  requests: RequestLog;
  scenariosOn: boolean;
  /** Aborts when the server shuts down. */
  closing: AbortSignal;
}
