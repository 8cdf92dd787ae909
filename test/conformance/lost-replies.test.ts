// The network is kept out of the verdict.
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { kioskAt, openHotel } from '../support/hotel.js';
import { broken, on, otherPms, refusal, replies } from '../support/proxy.js';

const basic = { modules: ['basic'], disposableCode: undefined };
const isReal = ({ body }) => !body.includes('987650123');
const hangUp = ({ response }) => void response.destroy() ?? refusal(-1);

test.each(
  ['reservation', 'newGuest', 'addPayment', 'checkIn', 'cancelCheckIn', 'walkInCheckIn', 'extendStay'].flatMap(
    (name) => [
      [name, 'after'],
      [name, 'before'],
    ],
  ),
)('one %s whose connection closes %s it is carried out fails nothing', async (name, when) => {
  let lost = null;
  const pms = await otherPms(
    on(name, async (call) => {
      if (lost || !isReal(call) || pms.calls.length < 30) return undefined;
      lost = call;
      if (when === 'after') await call.forward();
      return hangUp(call);
    }),
  );
  const report = await pms.check(/walk|extend/.test(name) ? {} : basic);
  expect([report.verdict, broken(report)]).toEqual([when === 'after' ? 'pass' : expect.not.stringMatching('fail'), []]);
  const next = pms.calls[pms.calls.indexOf(lost) + 1];
  expect(next.name).toBe('reservation');
  if (name === 'reservation') expect(next.url.href).toBe(lost.url.href);
  if (name === 'addPayment') expect(pms.calls.filter(({ body }) => body === lost.body)).toHaveLength(1);
});

test('a server that closes each kept-alive connection just as it is reused passes', async () => {
  const used = new WeakSet();
  const pms = await otherPms((call) =>
    used.has(call.request.socket) ? hangUp(call) : void used.add(call.request.socket),
  );
  const report = await pms.check();
  expect([report.verdict, broken(report)]).toEqual(['pass', []]);
});

test.each(['addPayment', 'checkIn', 'stay'])('a PMS that always hangs up on %s fails', async (name) => {
  const report = await (await otherPms(on(name, hangUp))).check();
  expect([report.verdict, broken(report)]).toMatchObject(['fail', [{ rule: 'wire.answers' }]]);
});

test('replies in windows-1252, after an unasked 100 Continue, pass', async () => {
  const pms = await otherPms(
    replies((reply, { response }) => {
      response.writeContinue();
      const text = JSON.stringify(reply.json).replace(
        /[^ -ÿ’Šš]/g,
        (c) => `\\u${c.charCodeAt(0).toString(16).padStart(4, '0')}`,
      );
      const headers = { ...reply.headers, 'content-type': 'application/json; charset=windows-1252' };
      return { ...reply, headers, raw: iconv.encode(text, 'cp1252') };
    }),
  );
  const report = await pms.check(basic);
  expect([report.verdict, broken(report)]).toEqual(['pass', []]);
});

test("a load balancer's sticky cookie is sent back, and named", async () => {
  const elsewhere = kioskAt((await openHotel()).url);
  const pms = await otherPms(async ({ name, key, fields, request, forward }) => {
    if (request.headers.cookie === 'ROUTE=a' || key !== 'key' || !name) return undefined;
    if (pms.calls.length === 1) return { ...(await forward()), headers: { 'set-cookie': 'ROUTE=a; Path=/' } };
    const { status, headers: _others, ...json } = await elsewhere.call(name, fields);
    return { status, json };
  });
  const report = await pms.check(basic);
  expect([report.verdict, broken(report), report.notes]).toMatchObject([
    'pass',
    [{ rule: 'wire.no-cookie', fix: expect.stringContaining('ROUTE') }],
    [expect.stringContaining('cookie ROUTE')],
  ]);
});
