// Puts invented values in the place of redacted ones. It only sees redacted text, so it cannot reveal a real value.
import { exampleGuest } from '../../contract/examples.js';
import { parseJson } from '../../contract/json.js';
import { REDACTED } from '../transcript/redact.js';

const values: Record<string, string | number> = {
  ...exampleGuest,
  name: exampleGuest.firstName,
  lastName: exampleGuest.lastName1,
  landline: '+34956000023',
  stateOrProvince: 'Cádiz',
  loyaltyId: '1000023',
  reservationHolderId: '2041',
  notes_remarks: 'Away from the lift',
  accountNumber: 0,
  securityCode: 0,
};
const byName = new Map(Object.entries(values).map(([name, value]) => [name.toLowerCase(), value]));

export function inventedValue(name: string, value: unknown): unknown {
  // An invalid date stays invalid, because it can be the reason for the reply.
  if (value === `${REDACTED}-INVALID`) return '19880231';
  return value === REDACTED ? (byName.get(name.toLowerCase()) ?? 'example') : value;
}

/** A body that is not JSON stays as the redaction left it. */
export const inventedBody = (body: string): string => JSON.stringify(parseJson(body), inventedValue, 2) ?? body;
