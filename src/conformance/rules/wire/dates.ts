// Recognises the usual wrong ways to write a date, to name the cause and to carry on with the right value.
import { fromWallClock, isDay } from '../../../../contract/dates.js';

export interface MisreadDate {
  cause: string;
  /** As yyyyMMdd, and HHmm if there was a time. */
  day?: string;
  time?: string;
  /** Other values of this field may be wrong in the same way, and still look like real dates. */
  isAmbiguous?: true;
}

const TIME = '(?:[T ]?(\\d\\d):?(\\d\\d).*)?$';

export function diagnoseDate(text: string): MisreadDate {
  const epoch = /^\/Date\((-?\d{1,14})/.exec(text)?.[1];
  if (epoch) {
    const [day, time] = fromWallClock(Number(epoch)).split('T');
    return { cause: "This is .NET's own date format. Send the field as a formatted string.", day, time };
  }
  const [, year, month, date, hour, minute] = new RegExp(`^(\\d{4})[-/]?(\\d\\d)[-/]?(\\d\\d)${TIME}`).exec(text) ?? [];
  const time = hour && `${hour}${minute}`;
  if (isDay(`${year}${month}${date}`)) {
    const day = `${year}${month}${date}`;
    if (/^\d{4}[-/]/.test(text))
      return { cause: "This is ISO 8601 with separators, most serializers' default.", day, time };
    return {
      cause: time ? 'The date is right, and the time part is not what this field takes.' : 'The time is missing.',
      day,
      time,
    };
  }
  const [, first, second, lastYear, lateHour, lateMinute] =
    new RegExp(`^(\\d\\d)[-/.]?(\\d\\d)[-/.]?(\\d{4})${TIME}`).exec(text) ?? [];
  const lateTime = lateHour && `${lateHour}${lateMinute}`;
  if (isDay(`${lastYear}${second}${first}`))
    return { cause: 'The day comes first. The year must.', day: `${lastYear}${second}${first}`, time: lateTime };
  if (isDay(`${lastYear}${first}${second}`))
    return { cause: 'The month comes first. The year must.', day: `${lastYear}${first}${second}`, time: lateTime };
  if (isDay(`${year}${date}${month}`))
    return { cause: 'Month and day are swapped: yyyyddMM.', day: `${year}${date}${month}`, time, isAmbiguous: true };
  return { cause: 'No such date is on the calendar. Is the pattern using mm (minutes) for MM (month)?' };
}
