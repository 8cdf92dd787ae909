// A gateway's cookies and policies can be larger than Node's default of 16 KiB.
export const MAX_HEADER_BYTES = 128 * 1024;

/** A later header replaces an earlier one with the same name, ignoring case. The first spelling is kept. */
export function mergeHeaders(...layers: Record<string, string>[]): Record<string, string> {
  const merged = new Map<string, [name: string, value: string]>();
  for (const [name, value] of layers.flatMap((layer) => Object.entries(layer)))
    merged.set(name.toLowerCase(), [merged.get(name.toLowerCase())?.[0] ?? name, value]);
  return Object.fromEntries(merged.values());
}
