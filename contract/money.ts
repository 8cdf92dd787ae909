import currencies from 'currency-codes';

/** An amount in whole minor units: cents for EUR, yen for JPY, fils for KWD. */
export type Money = number;

// This table is from ISO 4217, not from Node, so stored amounts mean the same in every Node version.
const digitsByCode = new Map(currencies.data.map(({ code, digits }) => [code, digits]));

export const isCurrency = (code: string): boolean => digitsByCode.has(code);
export const decimalsOf = (currency: string): number => digitsByCode.get(currency) ?? 2;

export const toMinorUnits = (amount: number, currency: string): Money =>
  Math.round(amount * 10 ** decimalsOf(currency));

export const toDecimal = (amount: Money, currency: string): number => amount / 10 ** decimalsOf(currency);

/** False for 12.345 EUR. True for 0.30000000000000004, which is a float's way to write 0.30. */
export function fitsCurrency(amount: number, currency: string): boolean {
  return Math.abs(amount - toDecimal(toMinorUnits(amount, currency), currency)) < 1e-6;
}

export function formatMoney(amount: Money, currency: string): string {
  return `${toDecimal(amount, currency).toFixed(decimalsOf(currency))} ${currency}`;
}

export function sum(amounts: readonly Money[]): Money {
  return amounts.reduce((total, amount) => total + amount, 0);
}
