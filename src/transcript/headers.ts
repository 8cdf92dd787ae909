/** Node's flat list of names and values, as a transcript keeps them: in lower case, but for the key's. */
export function requestHeaders(raw: readonly string[]): Record<string, string> {
  const headers: Record<string, string> = {};
  for (let index = 0; index < raw.length; index += 2) {
    const name = raw[index]?.toLowerCase() ?? '';
    headers[name === 'api-key' ? 'API-Key' : name] = raw[index + 1] ?? '';
  }
  return headers;
}
