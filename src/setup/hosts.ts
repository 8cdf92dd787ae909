/** True for this machine's own addresses. Takes a `--host` value or a URL's hostname. */
export function isLoopback(host: string): boolean {
  return /^(localhost|127(\.\d{1,3}){3}|\[?::1\]?)$/i.test(host);
}

/** An address as a URL writes it: IPv6 goes in brackets. */
export const urlHost = (address: string): string => (address.includes(':') ? `[${address}]` : address);
