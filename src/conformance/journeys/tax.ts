import { addDays, dayOf } from '../../../contract/dates.js';
import type { Money } from '../../../contract/money.js';
import { Halt } from '../line.js';
import { rules } from '../rules/index.js';
import type { Run } from '../run.js';

export interface TaxedStay {
  roomTypeId: string;
  nights: number;
  numberOfAdults: number;
  numberOfChildren: number;
}

/** Undefined where the PMS leaves TouristTax out, as it may (6.5). */
export async function quoteTax(run: Run, { nights, ...party }: TaxedStay): Promise<Money | undefined> {
  const arrivalDate = dayOf(run.now);
  const reply = await run.attempt.touristTax({ arrivalDate, departureDate: addDays(arrivalDate, nights), ...party });
  if (run.silent.has('touristTax')) {
    for (const rule of [rules.taxScales, rules.taxMatchesCharge])
      run.findings.notApplicable(rule, 'The PMS has no TouristTax.');
    return undefined;
  }
  return reply.outcome === 'unreadable' ? undefined : run.demand(reply).price;
}

export async function compareTaxes(
  run: Run,
  roomType: { roomTypeId: string; maxOccupancy: number } | undefined,
): Promise<void> {
  if (!roomType?.roomTypeId) throw new Halt('No room type is known. Supply --booking-code.');
  const least = { roomTypeId: roomType.roomTypeId, nights: 1, numberOfAdults: 1, numberOfChildren: 0 };
  const base = await quoteTax(run, least);
  if (base === undefined || Number.isNaN(base)) return;
  for (const more of [{ nights: 2 }, ...(roomType.maxOccupancy > 1 ? [{ numberOfAdults: 2 }] : [])]) {
    const tax = (await quoteTax(run, { ...least, ...more })) ?? Number.NaN;
    const what = 'nights' in more ? 'two nights' : 'two adults';
    run.judge(rules.taxScales, base === 0 || !(tax <= base), {
      expected: `more than ${run.money(base)} for ${what}`,
      actual: run.money(tax),
      path: '$.result.price',
    });
  }
}
