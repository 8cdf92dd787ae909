// Why a run could not check something. The reports get this as text, so they need not know the visits.
import { operationList } from '../../contract/operations/index.js';
import type { Ledger } from './ledger/ledger.js';
import { blockedBy } from './visits/blocked.js';
import type { CoverageKey } from './visits/runner.js';

/** Says which operations never answered a request that had a wrong key, or no key. */
export function uncheckedKeys({ capabilities }: Ledger): string | undefined {
  const kinds = (['none', 'wrong'] as const)
    .map((key) => ({
      label: key === 'none' ? 'a missing' : 'a wrong',
      silent: operationList.filter(({ name }) => capabilities.of(name).keyReplies[key] === false),
    }))
    .filter(({ silent }) => silent.length > 0);
  if (kinds.length === 0) return undefined;
  const titles = [...new Set(kinds.flatMap(({ silent }) => silent.map(({ title }) => title)))];
  const where = titles.length > 6 ? `${titles.length} operations` : titles.join(', ');
  return `The checker could not check how the PMS treats ${kinds.map(({ label }) => label).join(' or ')} API-Key in ${where}. Those requests got no reply from the PMS. If a gateway blocks them, run the check once without the gateway.`;
}

/** `obstacles` holds the reasons that the visits gave. Without a key, this returns the first reason. */
export function obstacleTo(
  key: CoverageKey | undefined,
  { capabilities }: Ledger,
  obstacles: ReadonlyMap<CoverageKey, string> = new Map(),
): string | undefined {
  if (!key) return [...obstacles.values()][0];
  if (obstacles.has(key) || key === 'multi-room') return obstacles.get(key);
  const { done, refused } = capabilities.of(key);
  return refused && !done ? blockedBy(refused).message : undefined;
}
