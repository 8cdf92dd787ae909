/** The limits for one request. Each is far above what a kiosk sends. A request over a limit is refused. */
export const limits = {
  bodyBytes: 256 * 1024,
  nesting: 16,
  listItems: 100,
  textLength: 200,
  notesLength: 4000,
  nights: 365,
  partySize: 50,
  units: 1000,
  amount: 1_000_000_000,
  requestSeconds: 15,
} as const;
