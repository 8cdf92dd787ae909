// Why a run could not check something. The reports get this as text, so they need not know the visits.
import type { Ledger } from './ledger/ledger.js';
import { blockedBy } from './visits/blocked.js';
import type { CoverageKey } from './visits/runner.js';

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
