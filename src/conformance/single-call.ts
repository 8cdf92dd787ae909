// The rules that one call is enough to judge, for a person who drives the kiosk by hand.
import type { JsonObject } from '../../contract/json.js';
import type { Reservation } from '../../contract/models.js';
import type { Operation } from '../../contract/operations/index.js';
import { writeRequest } from '../kiosk/client.js';
import type { Connection } from '../kiosk/connection.js';
import type { Redactor } from '../transcript/redact.js';
import { saysAbsent } from './absence.js';
import { judgeReservation } from './bookings.js';
import { Line } from './line.js';
import type { Result } from './report.js';
import { brokenResult } from './results.js';
import { Run } from './run.js';
import { type Reply, unread } from './wire/inspect.js';

export interface JudgedCall {
  reply: Reply;
  /** The PMS says that it has no such operation, and it need not. */
  absent: boolean;
  findings(redactor: Redactor): Result[];
}

export async function judgeCall(
  connection: Connection,
  operation: Operation,
  request: JsonObject,
  currency: string,
): Promise<JudgedCall> {
  const run = new Run(new Line(connection, {}), { url: connection.baseUrl, apiKey: '' });
  run.currency = currency;
  const exchange = await connection.send(operation, writeRequest(operation, request, currency));
  const absent = (operation.module !== 'basic' || operation.optional === true) && saysAbsent(exchange, undefined);

  const reply = absent ? unread(exchange) : run.inspect(operation, exchange, 'refusable');
  if (reply.result && operation.result.title === 'Reservation')
    judgeReservation(run, reply.result as Reservation, exchange);
  return {
    reply,
    absent,
    findings: (redactor) =>
      run.findings.all().map((finding) => brokenResult(finding, { redactor, known: [], curlWords: [] })),
  };
}
