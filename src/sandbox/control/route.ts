import type { Static, TObject, TSchema } from '@sinclair/typebox';
import type { Context } from 'koa';
import { object } from '../../../contract/fields.js';
import type { SandboxContext } from '../hotels.js';
import type { Services } from '../services.js';

export interface ControlCall<Input> extends Services {
  ctx: Context;
  hotelId: string;
  /** The parsed query of a GET, or else the parsed body. */
  input: Input;
  /** The `:name` in the path, if it has one. */
  target: string;
  read<T>(work: (context: SandboxContext) => Promise<T>): Promise<T>;
  write<T>(work: (context: SandboxContext) => Promise<T>): Promise<T>;
}

/** One route of the control API. The router and the OpenAPI file are both built from it. */
export interface Route<Request extends TObject = TObject, Result extends TSchema = TSchema> {
  name: string;
  method: 'GET' | 'POST' | 'PUT' | 'DELETE';
  /** After `/sandbox`. */
  path: string;
  summary: string;
  request?: Request;
  /** Describes the body, if the handler parses the body itself. */
  document?: string;
  example?: Record<string, unknown>;
  result: Result;
  status?: 201 | 202;
  /** Its `input` has amounts, and can be read only inside `read` or `write`. */
  takesMoney?: true;
  /** True if the route does not apply to one specific hotel. */
  acrossHotels?: true;
  handle(call: ControlCall<Static<Request>>): Promise<Static<Result>>;
}

export const route = <Request extends TObject, Result extends TSchema>(declared: Route<Request, Result>): Route =>
  declared as unknown as Route;

/** The result of a call that returns no data. */
export const Done = object({});
