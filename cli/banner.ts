import { dayOf, readable } from '../contract/dates.js';
import { formatMoney, sum } from '../contract/money.js';
import type { BookingOverview, Overview } from '../src/sandbox/overview.js';
import { invocation } from '../src/setup/invocation.js';
import { printable, shellWord } from '../src/text/escape.js';

interface Start extends Overview {
  url: string;
  apiKey: string;
  adminKey: string;
  /** The user chose the key. */
  keyIsOwn: boolean;
}

/** If the server listens on every address, this machine uses the loopback address. */
export const reachable = (url: string): string => url.replace(/\/\/(0\.0\.0\.0|\[::\])/, '//127.0.0.1');

export const consoleLink = (url: string, adminKey: string): string =>
  `${reachable(url)}/console/#key=${encodeURIComponent(adminKey)}`;

const due = ({ reservation }: BookingOverview): number =>
  reservation.totalPrice - sum(reservation.reservationComponent.map(({ deposit }) => deposit));

function bookingRow(booking: BookingOverview): string[] {
  const { reservationId, reservationHolder: holder, reservationComponent: rooms, currency } = booking.reservation;
  const dates = rooms[0]
    ? [rooms[0].arrivalDateTime, rooms[0].departureDateTime].map((moment) => readable(dayOf(moment)))
    : [];
  const balance = due(booking) > 0 ? `owes ${formatMoney(due(booking), currency)}` : 'paid';
  return [
    reservationId,
    holder.lastName1 ?? holder.name ?? '',
    rooms.map(({ room }) => room.roomName).join(', '),
    dates.join(' to '),
    booking.state,
    booking.state === 'cancelled' ? '' : balance,
  ].map(printable);
}

function table(rows: string[][]): string[] {
  const width = (column: number): number => Math.max(...rows.map((row) => row[column]?.length ?? 0));
  return rows.map((row) => `  ${row.map((cell, column) => cell.padEnd(width(column))).join('  ')}`.trimEnd());
}

function checkCommand({ url, apiKey, bookings }: Start): string {
  const ready = bookings.filter(({ state }) => state === 'ready');
  const single = ready.filter(({ reservation }) => reservation.reservationComponent.length === 1);
  const flags = {
    '--api-key': apiKey,
    '--booking-code': (single.find((booking) => due(booking) > 0) ?? single[0])?.reservation.reservationId,
    '--multi-room-code': ready.find((booking) => !single.includes(booking))?.reservation.reservationId,
  };
  const words = Object.entries(flags).flatMap(([flag, value]) => (value ? [flag, value] : []));
  return printable(`${invocation()} check ${[reachable(url), ...words].map(shellWord).join(' ')}`);
}

export function banner(start: Start): string {
  const { name, url, apiKey, adminKey, keyIsOwn, now, held, bookings } = start;
  const stale = bookings.some(({ state }) => state === 'dates passed');
  return [
    `${printable(name)} is open.`,
    '',
    ...table([
      ['URL', url],
      ['API-Key', keyIsOwn || apiKey === 'demo' ? apiKey : `${apiKey}  (generated; set a fixed key with --api-key)`],
      ['Admin-Key', adminKey],
      ['Console', consoleLink(url, adminKey)],
      ['Clock', `${readable(now)}${held ? ', held' : ''}`],
    ]),
    '',
    ...(bookings.length > 0
      ? [...table([['Code', 'Holder', 'Room', 'Dates', 'State', 'Balance'], ...bookings.map(bookingRow)]), '']
      : []),
    ...(stale ? ['The dates of these bookings have passed. Start again with --reset to get fresh ones.', ''] : []),
    'Check it from another terminal:',
    `  ${checkCommand(start)}`,
    '',
  ].join('\n');
}
