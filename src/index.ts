// Everything that the package exports. docs/adapter.md describes it, and it must keep working.
export type { Call, PmsAdapter } from '../contract/adapter.js';
export { addDays, daysBetween } from '../contract/dates.js';
export type { Guest, Reservation } from '../contract/models.js';
export type { OperationName, RequestOf, ResultOf } from '../contract/operations/index.js';
export { Refusal } from '../contract/refusal.js';
export { fromMoment, toMoment } from '../contract/zones.js';
export { checkConformance } from './conformance/check.js';
export type { CheckOptions } from './conformance/options.js';
export type { CheckResult } from './conformance/reports/report.js';
export { judgeTraffic, type TrafficOptions } from './conformance/traffic/judge-traffic.js';
export { createKiosk, type Kiosk, type KioskOptions, PmsError } from './kiosk/client.js';
export {
  type AdapterForKey,
  type PmsMiddleware,
  type PmsOptions,
  type PmsServer,
  pmsMiddleware,
  servePms,
} from './server/library.js';
