// Checks that the schema cannot do: duplicate ids, unknown ids, and values that contradict each other.
import { isDay } from '../../../contract/dates.js';
import { type Path, quote } from '../../../contract/json.js';
import { isCurrency } from '../../../contract/money.js';
import { InvalidField } from '../../../contract/parse.js';
import { isTimeZone } from '../../../contract/zones.js';
import { type Setup, setupOf, toTime } from '../setup.js';
import type { HotelFile } from './schema.js';

export function pick<T>(known: ReadonlyMap<string, T>, key: string, what: string, path: Path): T {
  const found = known.get(key);
  if (found !== undefined) return found;
  const choices = [...known.keys()].slice(0, 12).join(', ') + (known.size > 12 ? ', …' : '');
  throw new InvalidField(path, `is ${quote(key)}, an unknown ${what}; the hotel has ${choices}`);
}

function refuseRepeats(list: string, field: string, values: string[]): void {
  const seen = new Set<string>();
  for (const [index, value] of values.entries()) {
    if (seen.has(value)) throw new InvalidField([list, index, field], `is ${quote(value)}, which is used twice`);
    seen.add(value);
  }
}

function checkExtras(file: HotelFile, setup: Setup): void {
  for (const [index, { minUnits, maxUnits, hours, roomTypes }] of (file.extras ?? []).entries()) {
    const path = ['extras', index];
    if (maxUnits && maxUnits < (minUnits ?? 1))
      throw new InvalidField([...path, 'maxUnits'], `is ${maxUnits}, below minUnits`);
    if (hours && toTime(hours.to) <= toTime(hours.from))
      throw new InvalidField([...path, 'hours'], 'must end later on the day they start');
    for (const type of roomTypes ?? []) pick(setup.roomTypes, type, 'room type', [...path, 'roomTypes']);
  }
}

function checkSeason(season: { from?: string | null; to?: string | null }, path: Path): void {
  for (const end of ['from', 'to'] as const) {
    const inLeapYear = `2000${season[end]?.replace('-', '')}`;
    if (!isDay(inLeapYear))
      throw new InvalidField([...path, end], `must be a real month and day, but ${quote(season[end])} was received`);
  }
}

function checkTax({ touristTax: tax }: HotelFile, setup: Setup): void {
  if (tax && (tax.perAdultNight ?? tax.perChildNight ?? tax.percent ?? tax.exceptions) === undefined)
    throw new InvalidField(['touristTax'], 'must have perAdultNight, perChildNight, percent or exceptions');
  for (const [index, exception] of (tax?.exceptions ?? []).entries()) {
    const path = ['touristTax', 'exceptions', index];
    if (exception.from || exception.to) checkSeason(exception, path);
    for (const type of exception.roomTypes ?? []) pick(setup.roomTypes, type, 'room type', [...path, 'roomTypes']);
  }
}

export function checkHotel(file: HotelFile): void {
  if (!isTimeZone(file.timeZone)) {
    throw new InvalidField(
      ['timeZone'],
      `must be an IANA zone such as Europe/Madrid, but ${quote(file.timeZone)} was received`,
    );
  }
  if (!isCurrency(file.currency))
    throw new InvalidField(
      ['currency'],
      `must be an ISO 4217 code such as EUR, but ${quote(file.currency)} was received`,
    );
  for (const list of ['roomTypes', 'rates', 'boards', 'timeSlots', 'guestTypes', 'extras'] as const) {
    refuseRepeats(
      list,
      'id',
      (file[list] ?? []).map(({ id }) => id),
    );
  }
  refuseRepeats(
    'rooms',
    'name',
    file.rooms.map(({ name }) => name.toUpperCase()),
  );
  refuseRepeats(
    'rooms',
    'id',
    file.rooms.map(({ id, name }) => id ?? name),
  );
  refuseRepeats(
    'bookings',
    'code',
    (file.bookings ?? []).map(({ code }) => code.toUpperCase()),
  );

  const types = new Map(file.roomTypes.map((type) => [type.id, type]));
  for (const [index, { type }] of file.rooms.entries()) pick(types, type, 'room type', ['rooms', index, 'type']);
  for (const [index, season] of (file.seasons ?? []).entries()) checkSeason(season, ['seasons', index]);

  const setup = setupOf(file);
  checkExtras(file, setup);
  checkTax(file, setup);
  if (setup.checkOutTime > setup.checkInTime)
    throw new InvalidField(['checkOutTime'], 'must not be later than checkInTime');
  if (setup.nightCutOff > setup.checkOutTime)
    throw new InvalidField(['nightCutOff'], 'must not be later than checkOutTime');
}
