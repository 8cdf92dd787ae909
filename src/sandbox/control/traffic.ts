// Routes that list recent kiosk calls, and that make the next calls fail.
import { type Static, Type } from '@sinclair/typebox';
import { closed, count, flag, list, object, optional, text } from '../../../contract/fields.js';
import { quote } from '../../../contract/json.js';
import { operationCalled, operationList } from '../../../contract/operations/index.js';
import { InvalidField } from '../../../contract/parse.js';
import { listFailures } from '../../store/failures.js';
import { clear, insert } from '../../store/query.js';
import type { Tx } from '../../store/store.js';
import { requireScenariosOn } from '../failures.js';
import { KEPT_CALLS, type LoggedCall } from '../request-log.js';
import { MAX_DELAY_MS, scenarioCalled, scenarioNames, scenarios } from '../scenarios.js';
import { route } from './route.js';

const MAX_ARMED = 100;

const failureFields = {
  scenario: text(`One of ${scenarioNames.join(', ')}.`),
  operation: optional(text('Such as AddPayment or "Cancel CheckIn". Default: any.')),
  delayMs: optional(count('For slow and timeout.', 0, MAX_DELAY_MS)),
};

export const Failures = object(
  {
    failures: list(
      object({ ...failureFields, remaining: count('The number of calls that will still fail.', 1, 1_000_000) }),
    ),
  },
  { title: 'Failures' },
);

async function armed(tx: Tx): Promise<Static<typeof Failures>> {
  const rows = await listFailures(tx, {});
  return { failures: rows.map((row) => ({ ...row, operation: operationCalled(row.operation ?? '')?.title ?? null })) };
}

export const trafficRoutes = [
  route({
    name: 'listRequests',
    method: 'GET',
    path: '/requests',
    summary: `Recent kiosk calls to this server, newest first and redacted. The last ${KEPT_CALLS} are kept, in memory.`,
    request: object(
      {
        after: optional(count('Only calls with a higher number.', 0, Number.MAX_SAFE_INTEGER)),
        limit: optional(count('Default: 100.', 1, 1_000_000)),
      },
      closed,
    ),
    result: object({
      requests: list(
        Type.Unsafe<LoggedCall>({
          type: 'object',
          description:
            'number, requestId, startedAt, durationMs, operation, method, url, keyId, scenario, status, returnCode, request, reply and curl. status is null if no reply was sent.',
        }),
      ),
    }),
    handle: async ({ requests, hotelId, input }) => ({
      requests: requests.recent(hotelId, input.after ?? 0, input.limit ?? 100),
    }),
  }),
  route({
    name: 'listScenarios',
    method: 'GET',
    path: '/scenarios',
    summary: 'List the failure scenarios.',
    acrossHotels: true,
    result: object({
      enabled: flag('False under --no-scenarios.'),
      scenarios: list(
        object({
          name: text('For X-Test-Scenario.'),
          description: text('What the kiosk sees.'),
          applied: flag('True if a write takes effect.'),
        }),
      ),
      operations: list(text('The operations that can be made to fail.')),
    }),
    handle: async ({ scenariosOn }) => ({
      enabled: scenariosOn,
      scenarios: scenarioNames.map((name) => ({ name, ...scenarios[name] })),
      operations: operationList.map(({ title }) => title),
    }),
  }),
  route({
    name: 'armFailure',
    method: 'POST',
    path: '/failures',
    summary: 'Make the next calls of an operation fail.',
    request: object(
      { ...failureFields, calls: optional(count('The number of calls that fail. Default: 1.', 1, 1_000_000)) },
      closed,
    ),
    example: { scenario: 'lost-reply', operation: 'AddPayment', calls: 1 },
    status: 201,
    result: Failures,
    handle({ input, scenariosOn, write }) {
      requireScenariosOn(scenariosOn);
      const scenario = scenarioCalled(input.scenario);
      const operation = input.operation ? operationCalled(input.operation)?.name : null;
      if (operation === undefined)
        throw new InvalidField(
          ['operation'],
          `must be one of ${operationList.map(({ title }) => title).join(', ')}, but ${quote(input.operation)} was received`,
        );
      return write(async ({ tx }) => {
        const earlier = await listFailures(tx, {});
        if (earlier.length >= MAX_ARMED)
          throw new InvalidField(['scenario'], `cannot be armed: ${MAX_ARMED} are waiting already`);
        await insert(tx, 'failures', {
          failureId: (earlier.at(-1)?.failureId ?? 0) + 1,
          scenario,
          operation,
          remaining: input.calls ?? 1,
          delayMs: input.delayMs ?? null,
        });
        return armed(tx);
      });
    },
  }),
  route({
    name: 'listFailures',
    method: 'GET',
    path: '/failures',
    summary: 'List the armed failures.',
    result: Failures,
    handle: ({ read }) => read(({ tx }) => armed(tx)),
  }),
  route({
    name: 'disarmFailures',
    method: 'DELETE',
    path: '/failures',
    summary: 'Disarm them all.',
    result: Failures,
    handle: ({ write }) => write(({ tx }) => clear(tx, ['failures']).then(() => armed(tx))),
  }),
];
