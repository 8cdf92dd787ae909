// The replies that frameworks and gateways send before the PMS's own code runs.
import picocolors from 'picocolors';
import { describe, expect, test } from 'vitest';
import { htmlReport } from '../../src/conformance/reports/html.js';
import { jsonReport } from '../../src/conformance/reports/json.js';
import { terminalReport } from '../../src/conformance/reports/terminal.js';
import { Redactor } from '../../src/transcript/redact.js';
import { validationErrorOf } from '../../src/transcript/validation-error.js';
import { broken, on, otherPms, refusal } from '../support/proxy.js';

const basic = { modules: ['basic'], disposableCode: undefined, multiRoomCode: undefined };
const terminal = (report) => terminalReport(picocolors.createColors(false), report, true);
const inEnvelope = (result) => ({ ...refusal(-1, 'Invalid').json, result });
const REQUIRED = 'The LoyaltyId field is required.';
const aspNet = { title: 'One or more validation errors occurred.', errors: { 'guest.loyaltyId': [REQUIRED] } };

describe('a validation error', () => {
  const guest = { firstName: 'Wu', lastName1: 'Okonkwo', idNumber: 'XK443322', birthdate: '19840312' };
  const message = "Wu OKONKWO (XK443322, 1984-03-12) is not <b>valid</b>, see 'Stored Person' and ZZ998877";
  const bodies = {
    'ASP.NET Core': { title: 'Invalid', status: 400, errors: { 'Guest.IdNumber': [message] } },
    'ASP.NET Web API': { Message: 'Invalid', ModelState: { 'request.Guest.IdNumber': [message] } },
    'a model state': { idNumber: [message] },
    Laravel: { message, errors: { idNumber: [message] } },
    Spring: {
      error: 'Bad Request',
      errors: [{ field: 'guest.idNumber', defaultMessage: message, rejectedValue: 'Stored', arguments: ['Stored'] }],
    },
  };
  const places = {
    bare: (body) => [422, body],
    'as the result': (body) => [200, inEnvelope(body)],
    'as a JSON string': (body) => [400, refusal(-1, JSON.stringify(body)).json],
  };
  const exchangeWith = (status, json) => ({
    number: 1,
    key: 'right' as const,
    startedAt: '',
    milliseconds: 0,
    request: { method: 'POST', url: 'http://pms/', headers: {}, body: JSON.stringify({ guest }) },
    reply: { status, headers: {}, body: JSON.stringify(json) },
  });

  test.each(Object.keys(bodies).flatMap((name) => Object.keys(places).map((place) => [name, place])))(
    'of %s, %s, keeps its field and message and loses its values',
    (name, place) => {
      const [status, json] = places[place](bodies[name]);
      const exchange = exchangeWith(status, json);
      const redactor = new Redactor([], [exchange]);
      const reason = redactor.text(validationErrorOf(exchange).reason);
      const { body } = redactor.exchange(exchange).reply;
      expect(reason).toMatch(/idNumber: .* is not <b>valid/i);
      if (place !== 'as a JSON string') expect(body).toMatch(/idNumber.* is not <b>valid/i);
      expect(reason + body).not.toMatch(/Wu|Okonkwo|443322|1984|Stored|998877/i);
    },
  );

  test('with only a general message shows that message', () => {
    const exchange = exchangeWith(400, { title: 'Bad Request', detail: 'Invalid request content.' });
    expect(validationErrorOf(exchange)).toEqual({ reason: 'Invalid request content.', fields: [] });
  });

  test('is not found in a refusal that repeats the guest', () => {
    const exchange = exchangeWith(400, inEnvelope({ firstName: 'Stored' }));
    expect(validationErrorOf(exchange)).toBeUndefined();
    expect(new Redactor([], [exchange]).exchange(exchange).reply.body).not.toContain('Stored');
  });
});

describe('an operation that rejects every valid request', () => {
  test.each([
    ['without an envelope', 400, aspNet, 'wire.envelope'],
    ['in an envelope', 400, inEnvelope(aspNet), 'operation.succeeds'],
    ['in an envelope with HTTP 200', 200, inEnvelope(aspNet), 'operation.succeeds'],
  ])('fails, and the reports start with the validation error %s', async (_title, status, json, rule) => {
    const report = await (await otherPms(on('newGuest', () => ({ status, json })))).check(basic);
    expect(report.verdict).toBe('fail');
    expect(broken(report)).toContainEqual(expect.objectContaining({ rule, operation: 'NewGuest' }));
    expect(broken(report).find((each) => each.rule === rule).actual).toContain(REQUIRED);
    expect(JSON.parse(jsonReport(report)).rejectedOperations).toMatchObject([
      { operation: 'NewGuest', fields: ['guest.loyaltyId'] },
    ]);
    const note = /rejected every valid request to NewGuest.*guest\.loyaltyId: The LoyaltyId field is required/;
    expect(terminal(report).trim().split('\n')[0]).toMatch(note);
    expect(htmlReport(report).split('</header>')[0]).toMatch(note);
  });

  test('is not a pass with an ordinary refusal, also if its rules are skipped', async () => {
    const pms = await otherPms(on('newGuest', ({ fields }) => refusal(-1, `<i>No</i> ${fields.guest.lastName1}`)));
    const report = await pms.check({ ...basic, only: ['payment'] });
    expect([report.verdict, report.rejectedOperations]).toMatchObject([
      'incomplete',
      [{ operation: 'NewGuest', reason: '<i>No</i> REDACTED', fields: [] }],
    ]);
    expect(htmlReport(report)).not.toContain('<i>No');
  });
});

test.each([
  ['closes the connection', ({ response }) => void response.destroy() ?? refusal(-1)],
  ['answers 502', () => ({ status: 502, raw: '' })],
])('a gateway that %s on a wrong key leaves only a note about the keys', async (_title, reject) => {
  const report = await (await otherPms((call) => (call.key === 'key' ? undefined : reject(call)))).check(basic);
  expect([report.verdict, broken(report)]).toEqual(['pass', []]);
  expect(report.leftBehind.join('\n')).not.toMatch(/STILL|perhaps|may have/);
  expect(report.notes.join('\n')).toMatch(/could not check.*wrong API-Key/);
  expect(report.results.find(({ rule }) => rule === 'auth.wrong-key')).toMatchObject({
    status: 'not-run',
    message: expect.stringContaining('no reply'),
  });
});
