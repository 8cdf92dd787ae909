// Recognizes the usual wrong date formats, so that the reader can name the mistake and still use the date.
import { fromWallClock, isDay } from '../../../contract/dates.js';
import type { Mistakes } from '../ledger/defects.js';

export interface WrongDate {
  mistake: Mistakes['date'];
  /** yyyyMMdd, if the text shows the day. */
  day?: string;
  /** HHmm, if the text has a time. */
  time?: string;
}

const TIME = '(?:[T ]?(\\d\\d):?(\\d\\d).*)?$';
const YEAR_FIRST = new RegExp(`^(\\d{4})[-/]?(\\d\\d)[-/]?(\\d\\d)${TIME}`);
const YEAR_LAST = new RegExp(`^(\\d\\d)[-/.]?(\\d\\d)[-/.]?(\\d{4})${TIME}`);

function parseYearLast(text: string): WrongDate | undefined {
  const [, first, second, year, hour, minute] = YEAR_LAST.exec(text) ?? [];
  const time = hour && `${hour}${minute}`;
  if (isDay(`${year}${second}${first}`)) return { mistake: 'day-first', day: `${year}${second}${first}`, time };
  if (isDay(`${year}${first}${second}`)) return { mistake: 'month-first', day: `${year}${first}${second}`, time };
  return undefined;
}

export function parseWrongDate(text: string): WrongDate {
  const epoch = /^\/Date\((-?\d{1,14})/.exec(text)?.[1];
  if (epoch) {
    const [day, time] = fromWallClock(Number(epoch)).split('T');
    return { mistake: 'dotnet', day, time };
  }
  const [, year, month, date, hour, minute] = YEAR_FIRST.exec(text) ?? [];
  const time = hour && `${hour}${minute}`;
  const day = `${year}${month}${date}`;
  if (isDay(day)) {
    if (/^\d{4}[-/]/.test(text)) return { mistake: 'iso', day, time };
    return { mistake: time ? 'wrong-time' : 'no-time', day, time };
  }
  return parseYearLast(text) ?? { mistake: isDay(`${year}${date}${month}`) ? 'day-before-month' : 'not-a-date' };
}
