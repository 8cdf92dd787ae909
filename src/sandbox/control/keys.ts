import { closed, count, flag, id, list, object, optional, text } from '../../../contract/fields.js';
import { quote } from '../../../contract/json.js';
import { Refusal } from '../../../contract/refusal.js';
import { deleteKey, listKeys } from '../../store/keys.js';
import { issueKey } from '../keys.js';
import { Done, route } from './route.js';

const keyId = id('Use this id to revoke the key.');
const settings = {
  dryRun: optional(flag('Validate and apply every rule, and store nothing.')),
  rateLimit: optional(count('Calls allowed in a window. Default: no limit.', 1, 1_000_000)),
  windowSeconds: optional(count('The length of that window. Default: 60.', 1, 86_400)),
};

export const keyRoutes = [
  route({
    name: 'createKey',
    method: 'POST',
    path: '/keys',
    summary: 'Add a key for a kiosk.',
    request: object(settings, closed),
    example: { dryRun: true, rateLimit: 120 },
    status: 201,
    result: object({ keyId, apiKey: text('Shown only now.') }),
    handle: ({ input, write }) => write(({ tx }) => issueKey(tx, input)),
  }),
  route({
    name: 'listKeys',
    method: 'GET',
    path: '/keys',
    summary: "List the hotel's keys, without their secrets.",
    result: object({
      keys: list(object({ keyId, language: text('The language that SelectedCultureName last set.'), ...settings })),
    }),
    async handle({ read }) {
      const keys = await read(({ tx }) => listKeys(tx, {}));
      return {
        keys: keys.map((key) => ({
          ...key,
          dryRun: key.dryRun === 1,
          rateLimit: key.rateLimit || null,
          windowSeconds: key.rateLimit ? key.windowSeconds : null,
        })),
      };
    },
  }),
  route({
    name: 'revokeKey',
    method: 'DELETE',
    path: '/keys/:keyId',
    summary: 'Revoke a key.',
    result: Done,
    async handle({ target, write }) {
      const [revoked] = await write(({ tx }) => deleteKey(tx, { keyId: target }));
      if (!revoked) throw new Refusal('notFound', `This hotel has no key with the id ${quote(target)}`);
      return {};
    },
  }),
];
