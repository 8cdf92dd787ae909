import type { Refusal } from './refusal.js';

/** The outer object of every reply, for both success and failure (guide 3). */
export interface Envelope<Result = unknown> {
  returnCode: number;
  description: string;
  result: Result;
  pmsMessage: string | null;
  userMessage: string | null;
}

export function success<Result>(
  result: Result,
  pmsMessage: string | null = null,
  userMessage: string | null = null,
): Envelope<Result> {
  return { returnCode: 0, description: 'Success', result, pmsMessage, userMessage };
}

export function refused({ returnCode, message, texts }: Refusal): Envelope<null> {
  return {
    returnCode,
    description: message,
    result: null,
    pmsMessage: texts.pmsMessage ?? null,
    userMessage: texts.userMessage ?? null,
  };
}
