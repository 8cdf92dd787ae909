import type { Static } from '@sinclair/typebox';
import type { Declaration, ModuleName } from '../operation.js';
import { basic } from './basic.js';
import { stay } from './stay.js';
import { upselling } from './upselling.js';
import { walkIn } from './walk-in.js';

const modules = { basic, 'walk-in': walkIn, upselling, stay } satisfies Record<ModuleName, unknown>;

type Declarations = typeof basic & typeof walkIn & typeof upselling & typeof stay;

export type OperationName = keyof Declarations;
export type NamesIn<M extends ModuleName> = keyof (typeof modules)[M] & OperationName;
export type OptionalName = {
  [N in OperationName]: Declarations[N] extends { optional: true } ? N : never;
}[OperationName];

/** An operation's request, parsed: ids are strings and money is in minor units. */
export type RequestOf<N extends OperationName> = Static<Declarations[N]['request']>;

/** An operation's result, parsed in the same way. Null means the empty reservation. */
export type ResultOf<N extends OperationName> =
  Static<Declarations[N]['result']> | (Declarations[N] extends { emptyResult: object } ? null : never);

export interface Operation extends Declaration {
  name: OperationName;
  module: ModuleName;
}

/** All 24, in the guide's order. */
export const operationList: readonly Operation[] = Object.entries(modules).flatMap(([module, declarations]) =>
  Object.entries(declarations).map(([name, declaration]) => ({ ...declaration, name, module })),
);

export const operations = Object.fromEntries(operationList.map((operation) => [operation.name, operation])) as Record<
  OperationName,
  Operation
>;

const byRoute = new Map(
  operationList.map((operation) => [`${operation.method} ${operation.path}`.toUpperCase(), operation]),
);

/** Paths match in upper or lower case, with or without a trailing slash. */
export const operationAt = (method: string, path: string): Operation | undefined =>
  byRoute.get(`${method} ${path.replace(/\/$/, '')}`.toUpperCase());

/** If a request has none of the required sets of fields, describes those sets. */
export function choiceLacking({ needsOneOf }: Operation, request: object): string | undefined {
  if (!needsOneOf || needsOneOf.some((names) => names.every((name) => name in request))) return undefined;
  return needsOneOf.map((names) => names.join(' and ')).join(', or ');
}

export const isWrite = (operation: Operation): boolean => operation.method !== 'GET' || operation.writes === true;

/** Finds an operation by our name or the guide's, in any case and spacing. */
export function operationCalled(name: string): Operation | undefined {
  const wanted = name.toLowerCase().replace(/[\s_-]/g, '');
  return operationList.find((operation) => operation.name.toLowerCase() === wanted);
}
