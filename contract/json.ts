export type JsonObject = Record<string, unknown>;

export function isObject(value: unknown): value is JsonObject {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** In this protocol "", null and absent mean the same. */
export function isEmpty(value: unknown): value is '' | null | undefined {
  return value === undefined || value === null || value === '';
}

/** The parsed value, or undefined if the text is not JSON. A byte-order mark is ignored. */
export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text.replace(/^\uFEFF/, ''));
  } catch {
    return undefined;
  }
}

export function nestsDeeperThan(value: unknown, levels: number): boolean {
  if (typeof value !== 'object' || value === null) return false;
  return levels === 0 || Object.values(value).some((child) => nestsDeeperThan(child, levels - 1));
}

/** At most `length` characters, with no half of a surrogate pair at the end. */
export function cutShort(text: string, length: number): string {
  return text.length > length ? `${text.slice(0, length - 1).replace(/[\uD800-\uDBFF]$/, '')}…` : text;
}

/** A value as shortened JSON, for an error message. */
export function quote(value: unknown, length = 60): string {
  return cutShort(JSON.stringify(value) ?? 'nothing', length);
}

export type Path = readonly (string | number)[];

/** `['guests', 0, 'city']` as `guests[0].city`. */
export function pathText(path: Path): string {
  return path.map((step, index) => (typeof step === 'number' ? `[${step}]` : index ? `.${step}` : step)).join('');
}
