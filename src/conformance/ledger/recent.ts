/** A map that drops its oldest entry when it is full, so that days of traffic use bounded memory. */
export class Recent<K, V> extends Map<K, V> {
  constructor(
    private readonly limit: number,
    private readonly onForget?: (value: V) => void,
  ) {
    super();
  }

  override set(key: K, value: V): this {
    this.delete(key);
    super.set(key, value);
    if (this.size <= this.limit) return this;
    for (const [oldest, forgotten] of this) {
      this.delete(oldest);
      this.onForget?.(forgotten);
      break;
    }
    return this;
  }
}

export function keepLast<T>(items: T[], item: T, limit: number): void {
  if (items.push(item) > limit) items.shift();
}
