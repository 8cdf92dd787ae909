// The test bookings that a vendor creates in the PMS before a check.
import { addDays, type Day } from '../../contract/dates.js';
import { type Role, roles } from '../conformance/visits/test-bookings.js';
import { invocation } from '../setup/invocation.js';
import { paragraph, section, table, verbatim } from './layout.js';

interface Example {
  code: string;
  lastName1: string;
  needed: string;
  rooms: number;
  /** Days from today. */
  arrival: number;
  checkedIn: boolean;
}

const NIGHTS = 2;

const examples: Record<Role, Example> = {
  bookingCode: {
    code: 'TEST1',
    lastName1: 'Almeida',
    needed: 'Always needed. Keep a balance, and space for one more guest: each run adds about 3.00 in payments.',
    rooms: 1,
    arrival: 0,
    checkedIn: false,
  },
  multiRoomCode: {
    code: 'TEST2',
    lastName1: 'Bergman',
    needed: 'Needed for the rules about bookings with several rooms.',
    rooms: 2,
    arrival: 0,
    checkedIn: false,
  },
  disposableCode: {
    code: 'TEST3',
    lastName1: 'Castell',
    needed:
      'Needed for the Upselling and Stay modules, if the PMS has no Walk-in module. Keep its room free after its departure.',
    rooms: 1,
    arrival: 0,
    checkedIn: false,
  },
  departingCode: {
    code: 'TEST4',
    lastName1: 'Dumont',
    needed: 'Needed only if the PMS refuses an early check-out.',
    rooms: 1,
    arrival: -NIGHTS,
    checkedIn: true,
  },
};

export interface ExampleBooking {
  flag: string;
  reusable: boolean;
  code: string;
  lastName1: string;
  arrival: Day;
  departure: Day;
  checkedIn: boolean;
  rooms: number;
  numberOfAdults: number;
  registeredGuests: number;
  price: number;
  deposit: number;
}

const roleNames = Object.keys(roles) as Role[];

function exampleBooking(role: Role, today: Day): ExampleBooking {
  const { flag, reusable } = roles[role];
  const { code, lastName1, rooms, arrival, checkedIn } = examples[role];
  return {
    flag,
    reusable,
    code,
    lastName1,
    arrival: addDays(today, arrival),
    departure: addDays(today, arrival + NIGHTS),
    checkedIn,
    rooms,
    numberOfAdults: 2,
    registeredGuests: 1,
    price: 200,
    deposit: 0,
  };
}

export const exampleBookings = (today: Day): Record<string, ExampleBooking> =>
  Object.fromEntries(roleNames.map((role) => [role, exampleBooking(role, today)]));

const yesOrNo = (value: boolean): string => (value ? 'yes' : 'no');

const lines: Record<string, (booking: ExampleBooking) => string | number> = {
  Flag: ({ flag }) => flag,
  Kind: ({ reusable }) => (reusable ? 'reusable' : 'disposable'),
  Code: ({ code }) => code,
  "Holder's surname": ({ lastName1 }) => lastName1,
  Arrival: ({ arrival }) => arrival,
  Departure: ({ departure }) => departure,
  'Checked in': ({ checkedIn }) => yesOrNo(checkedIn),
  Rooms: ({ rooms }) => rooms,
  'Adults per room': ({ numberOfAdults }) => numberOfAdults,
  'Registered guests per room': ({ registeredGuests }) => registeredGuests,
  'Price per room': ({ price }) => price.toFixed(2),
  'Paid (deposit)': ({ deposit }) => deposit.toFixed(2),
};

export function bookingsPage(today: Day): string {
  const bookings = Object.values(exampleBookings(today));
  const reusable = bookings.flatMap(({ reusable, flag, code }) => (reusable ? [flag, code] : []));
  return [
    section(
      `Test bookings for ${today} (dates are yyyyMMdd)`,
      paragraph(
        'Create these bookings in your PMS. The codes, surnames and amounts are examples. Give each booking its own rooms, ready for check-in. "Today" is the date that your DateTime returns. If your PMS has another date, add --today yyyyMMdd.',
      ),
      table(Object.entries(lines).map(([name, cell]) => [name, ...bookings.map((each) => String(cell(each)))])),
    ),
    section(
      'Which bookings you need',
      table(roleNames.map((role) => [roles[role].flag, `Supply ${roles[role].wanted}. ${examples[role].needed}`])),
    ),
    section(
      'What a check does to them',
      paragraph(
        'A reusable booking gets an invented guest and small payments. The checker checks it in, and then cancels the check-in. A disposable booking is charged and checked out, so each run needs a new one.',
      ),
    ),
    section('Check with them', verbatim(`${invocation()} check URL --api-key KEY ${reusable.join(' ')}`)),
  ].join('\n\n');
}
