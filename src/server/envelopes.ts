import type { Middleware } from 'koa';
import { refused } from '../../contract/envelope.js';
import { Refusal } from '../../contract/refusal.js';
import { returnCodes } from '../../contract/return-codes.js';
import type { Log } from './logging.js';
import { requestIdOf } from './request-id.js';

/** Answers every error with an envelope. Koa's own error handler would answer in plain text. */
export function errorEnvelope(log?: Log): Middleware {
  return async (ctx, next) => {
    try {
      await next();
    } catch (error) {
      const requestId = requestIdOf(ctx);
      const isRefusal = error instanceof Refusal;
      if (!isRefusal || error.reason === 'unavailable') log?.error({ requestId, err: error }, 'request failed');
      const refusal = isRefusal
        ? error
        : new Refusal('serverError', undefined, { pmsMessage: `See request ${requestId} in the server log` });
      ctx.status = returnCodes[refusal.reason].status;
      ctx.type = 'json';
      ctx.body = refused(refusal);
    }
  };
}
