/** A later header replaces an earlier one of that name in any case. The first spelling stays. */
export function mergeHeaders(...layers: Record<string, string>[]): Record<string, string> {
  const merged = new Map<string, [name: string, value: string]>();
  for (const [name, value] of layers.flatMap((layer) => Object.entries(layer)))
    merged.set(name.toLowerCase(), [merged.get(name.toLowerCase())?.[0] ?? name, value]);
  return Object.fromEntries(merged.values());
}
