import { formatMoney, type Money } from '../../contract/money.js';
import { Refusal } from '../../contract/refusal.js';
import { amountsOfBooking, appendLine, findByReference } from '../store/folio.js';
import type { LineKind, StayKey } from '../store/tables.js';
import type { HotelContext } from './context.js';

export interface Line {
  kind: LineKind;
  concept: string;
  amount: Money;
  reference?: string;
  isUpgrade?: boolean;
}

export type Totals = Record<LineKind, Money>;

export const charged = ({ room, tax, extra }: Totals): Money => room + tax + extra;
export const owed = (totals: Totals): Money => charged(totals) - totals.payment;

export async function post(
  context: HotelContext,
  { code, position }: StayKey,
  { kind, concept, amount, reference, isUpgrade = false }: Line,
): Promise<void> {
  if (amount !== 0)
    await appendLine(context.tx, {
      code,
      position,
      kind,
      concept,
      amount,
      reference: reference ?? null,
      postedAt: context.now,
      isUpgrade: Number(isUpgrade),
    });
}

/** The amount of an earlier line with this reference on this room, if there is one. */
export async function earlierAmount(
  context: HotelContext,
  { code, position }: StayKey,
  reference: string,
): Promise<Money | undefined> {
  const [line] = await findByReference(context.tx, { code, position, reference });
  return line?.amount;
}

/** Adds a folio line, unless its reference shows that it is a retry. Returns true if the line was added. */
export async function postOnce(context: HotelContext, stay: StayKey, line: Line): Promise<boolean> {
  const earlier = line.reference ? await earlierAmount(context, stay, line.reference) : undefined;
  if (earlier === undefined) {
    await post(context, stay, line);
    return true;
  }
  if (earlier === line.amount) return false;
  // The amount differs. Treating this as a retry would lose the difference without an error.
  const [before, now] = [earlier, line.amount].map((amount) => formatMoney(amount, context.setup.currency));
  throw new Refusal(
    'referenceReused',
    `${line.reference} is already on this room's folio with ${before}, but this request has ${now}`,
  );
}

/** Reads a booking's folio once, and gives the totals of any of its rooms. */
export async function folioTotals(context: HotelContext, code: string): Promise<(stay: StayKey) => Totals> {
  const lines = await amountsOfBooking(context.tx, { code });
  return ({ position }) => {
    const totals = { room: 0, tax: 0, extra: 0, payment: 0 };
    for (const line of lines) if (line.position === position) totals[line.kind] += line.amount;
    return totals;
  };
}
