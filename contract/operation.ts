import type { TObject, TSchema } from '@sinclair/typebox';
import type { Reason } from './return-codes.js';

export const moduleTitles = { basic: 'Basic', 'walk-in': 'Walk-in', upselling: 'Upselling', stay: 'Stay' } as const;
export type ModuleName = keyof typeof moduleTitles;
export const moduleNames = Object.keys(moduleTitles) as ModuleName[];

/** One operation, as its module's file declares it. */
export interface Declaration {
  /** The operation's name in the guide. */
  title: string;
  section: string;
  method: 'GET' | 'POST' | 'PUT' | 'DELETE';
  path: string;
  summary: string;
  /** The query of a GET, and the JSON body of anything else. */
  request: TObject;
  /** Sets of request fields, of which one must be complete. */
  needsOneOf?: string[][];
  result: TSchema;
  /** The result that is sent when nothing was found. */
  emptyResult?: object;
  /** Refusals to show beside the example. */
  refusals?: Reason[];
  /** A PMS may leave it out of the module. */
  optional?: true;
  /** A GET that stores something. */
  writes?: true;
  example: { request: Record<string, unknown>; result: unknown };
}
