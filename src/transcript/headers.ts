/** Converts Node's flat list of names and values for a transcript. Names are in lower case, except the key header. */
export function requestHeaders(raw: readonly string[]): Record<string, string> {
  const headers: Record<string, string> = {};
  for (let index = 0; index < raw.length; index += 2) {
    const name = raw[index]?.toLowerCase() ?? '';
    headers[name === 'api-key' ? 'API-Key' : name] = raw[index + 1] ?? '';
  }
  return headers;
}
