/** Milliseconds to wait, from a Retry-After of seconds or of a date. NaN if it is neither. */
export function retryAfterMs(header: string | undefined, now: number): number {
  const text = header?.trim() ?? '';
  return /^\d+(\.\d+)?$/.test(text)
    ? Number(text) * 1000
    : /[a-z]/i.test(text)
      ? Math.max(Date.parse(text) - now, 0)
      : Number.NaN;
}
