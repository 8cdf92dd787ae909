// A HAR file of guests who each look their booking up, pay, check in and look again.
import { closeSync, openSync, writeSync } from 'node:fs';
import { success } from '../contract/envelope.js';
import { exampleReservation } from '../contract/examples.js';
import { type OperationName, operations } from '../contract/operations/index.js';

function visitOf(code: string): [name: OperationName, fields: object, result: unknown][] {
  const room = { reservationId: code, roomId: '1202' };
  return [
    ['reservation', { bookingCode: code }, exampleReservation(code, 'Confirmed', 80)],
    ['addPayment', { ...room, paymentType: { cashPayment: { amount: 20, currency: 'EUR' } } }, true],
    ['checkIn', room, true],
    ['reservation', { bookingCode: code }, exampleReservation(code, 'CheckIn', 100)],
  ];
}

export function writeCapture(path: string, entries: number): string {
  const file = openSync(path, 'w');
  writeSync(file, '{"log":{"entries":[');
  for (let index = 0; index < entries; index++) {
    const [name = 'dateTime', fields, result] = visitOf(`B${index >> 2}`)[index % 4] ?? [];
    const { method, path: route } = operations[name];
    const query = method === 'GET' ? `?${new URLSearchParams({ ...fields })}` : '';
    const entry = {
      startedDateTime: new Date(Date.UTC(2027, 2, 8) + index * 500),
      time: 20,
      request: {
        method,
        url: `https://pms.example.com${route}${query}`,
        headers: [{ name: 'API-Key', value: 'demo' }],
        postData: query ? undefined : { text: JSON.stringify(fields) },
      },
      response: { status: 200, content: { mimeType: 'application/json', text: JSON.stringify(success(result)) } },
    };
    writeSync(file, `${index ? ',' : ''}${JSON.stringify(entry)}`);
  }
  writeSync(file, ']}}');
  closeSync(file);
  return path;
}
