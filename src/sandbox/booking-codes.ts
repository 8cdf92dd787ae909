import { randomBytes } from 'node:crypto';

/** 32 characters, with none that a guest could misread as another. */
const ALPHABET = '23456789ABCDEFGHJKLMNPQRSTUVWXYZ';

/** Ten characters hold 50 bits, too many to guess at a kiosk. */
export function bookingCodeFrom(bytes: Buffer): string {
  return [...bytes.subarray(0, 10)].map((byte) => ALPHABET[byte % ALPHABET.length]).join('');
}

export const randomBookingCode = (): string => bookingCodeFrom(randomBytes(10));
