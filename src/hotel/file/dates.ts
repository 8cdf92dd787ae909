import { addDays, at, compactDay, type Day, isMoment, type Moment, type Time } from '../../../contract/dates.js';
import { type Path, quote } from '../../../contract/json.js';
import { InvalidField } from '../../../contract/parse.js';

/** Parses `20270308T1645`, `2027-03-08 16:45` and similar formats. A date without a time gets the given time. */
function readMoment(text: string, defaultTime: Time): Moment | undefined {
  const [, date = '', hour, minute] = /^(.+?)(?:[T ](\d\d?):?(\d\d)(?::00)?)?$/.exec(compactDay(text) ?? text) ?? [];
  const moment = at(compactDay(date) ?? date, hour ? `${hour.padStart(2, '0')}${minute}` : defaultTime);
  return isMoment(moment) ? moment : undefined;
}

/** As `readMoment`, and also `today`, `today+7` and `today-2`. */
export function resolveDate(text: string, today: Day, defaultTime: Time, path: Path): Moment {
  const relative = /^today(?:\s*([+-])\s*(\d{1,4}))?$/i.exec(text);
  if (relative) return at(addDays(today, Number(`${relative[1] ?? ''}${relative[2] ?? 0}`)), defaultTime);
  const moment = readMoment(text, defaultTime);
  if (moment) return moment;
  throw new InvalidField(
    path,
    `must be a real date such as 2027-03-08, 20270308, today or today+7, that can be read only one way, but ${quote(text)} was received`,
  );
}
