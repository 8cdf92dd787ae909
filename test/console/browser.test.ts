import { request } from 'node:http';
import { afterAll, describe, expect, test } from 'vitest';
import { closeBrowser, noBrowser, openPage } from '../support/browser.js';
import { adminAt, DUE, kioskAt, NOW } from '../support/hotel.js';
import { CLI, serveProcess, start } from '../support/process.js';
import { otherPms, serve, values } from '../support/proxy.js';
import { eventually, receiver } from '../support/receiver.js';

afterAll(closeBrowser);

const NASTY = '<img src=x onerror=alert(1)>';

async function hotelWithConsole(...args) {
  const server = await serveProcess(['--db', ':memory:', '--now', NOW, '--admin-key', 'ad min&', ...args]);
  return {
    ...server,
    ...kioskAt(server.url, 'demo'),
    admin: adminAt(server.url, 'ad min&'),
    link: /Console +(\S+)/.exec(server.output.stdout)[1],
  };
}

describe.skipIf(noBrowser)('the console in a browser', () => {
  test('a guest checks in, another walks in, the first checks out, and the front desk follows', async () => {
    const { link, room } = await hotelWithConsole();
    const desk = await openPage(link);
    await desk.see('DUE002', desk.region('Arriving'));
    expect(desk.page.url()).not.toContain('key=');
    await desk.shot('desk');

    const { go, press, type, see, shot, region } = await openPage(link);
    await go('Virtual kiosk');
    await shot('kiosk-welcome');
    await press('English', 'Check in');
    await type('Booking code', 'due002');
    await press('Continue', 'Room 202', 'Add a guest', 'Scan a sample passport');
    await type('Surname', NASTY);
    await shot('kiosk-document');
    await press('Continue');
    await see(`Maren ${NASTY}`);
    await see('Registration form A/2027/1');
    await press('Continue');
    await region('Kiosk').getByText('Parking').click();
    await shot('kiosk-extras');
    await press('Continue');
    await see('€150.60');
    await shot('kiosk-pay');
    await press('Card');
    await see('Take your key card');
    await see('No findings');
    await shot('kiosk-key');
    await desk.see('DUE002', desk.region('Checked in'));
    await desk.region('Checked in').getByText('DUE002').click();
    await desk.see(`Maren ${NASTY}`);
    await desk.see('1 × Parking');
    await desk.shot('booking');
    await desk.page.keyboard.press('Escape');

    const changes = async () => {
      await see('What this visit changed in the PMS');
      return region('Kiosk').getByRole('listitem').allTextContents();
    };
    await press('Done');
    expect(await changes()).toEqual([
      `Guest addedMaren ${NASTY}`,
      'Extras added1',
      'Payment added€150.60',
      'Room checked inDUE002',
    ]);
    await shot('kiosk-summary');
    await press('Next guest', 'English', 'I need a room', 'Suite');
    await type('Nights', '2');
    await shot('kiosk-walk-in');
    await press('Continue');
    await see('€384.50');
    await press('Continue', 'Scan a sample passport', 'Continue', 'Cash', 'Done');
    await desk.see('Maren Søndergård', desk.region('Checked in'));
    const walkInCode = (await changes())[0].replace('Walk-in booking created', '');
    await press('Cancel the check-in');
    await see('Check-in cancelled');
    expect((await changes()).slice(1)).toEqual([
      'Guest addedMaren Søndergård',
      'Payment added€384.50',
      `Check-in cancelled${walkInCode}`,
    ]);
    expect((await room(walkInCode)).room.status).not.toBe('CheckIn');

    await press('Next guest', 'English', 'Stay longer');
    await type('Booking code', 'DUE002');
    await type('Room', '202');
    await press('Continue');
    await see('€101.30');
    await press('Continue', 'Pay later', 'Done', 'Next guest', 'English', 'Buy something');
    await type('Booking code', 'DUE002');
    await type('Room', '202');
    await press('Continue', 'Umbrella');
    await see('Charged to your room');
    await press('Start over');
    expect(await changes()).toEqual(['Charge addedUmbrella · €12.10']);
    await press('Next guest', 'English', 'Check out');
    await type('Booking code', 'DUE002');
    await type('Room', '202');
    await press('Continue', 'Phone');
    await see('safe travels');
    await see('No findings');
    await desk.page.getByRole('button', { name: /^DUE002.*Checked out$/ }).waitFor();
    expect(await room('DUE002')).toMatchObject({ deposit: 344, departureDateTime: NOW });
  });

  test('in Spanish, by surname and by keyboard, a failed key card undoes the check-in', async () => {
    const { link, room } = await hotelWithConsole('--base-path', '/pms');
    const { page, go, press, type, see, shot } = await openPage(link, {
      colorScheme: 'dark',
      viewport: { width: 820, height: 1100 },
    });
    await see('PAID01');
    await shot('tablet-desk');
    await go('Virtual kiosk');
    await page.locator('h2:focus').waitFor();
    for (const key of ['Tab', 'Tab', 'Enter']) await page.keyboard.press(key);
    await press('Hacer el check-in', 'Apellido');
    await type('Apellido', 'Garcia');
    await type('Salida', '2027-03-10');
    await page.keyboard.press('Enter');
    await see('Hay varias reservas');
    await shot('tablet-kiosk');
    await press('Reintentar', 'Apellido');
    await type('Apellido', 'munoz');
    await type('Salida', '2027-03-10');
    await press('Continuar', 'Habitación 201');
    for (const title of ['¿Quién se aloja?', '¿Desea algo más?']) {
      await see(title);
      await press('Continuar');
    }
    await see('Recoja su tarjeta');
    expect((await room('PAID01')).room.status).toBe('CheckIn');
    await press('La tarjeta ha fallado');
    await see('Se ha anulado');
    expect((await room('PAID01')).room.status).toBe('Confirmed');
    await press('Listo');
    await see('Check-in anulado');
    expect(await page.getByRole('button', { name: 'Anular el check-in' }).count()).toBe(0);
  });

  test("the front desk's controls, the traffic and the webhooks", async () => {
    const { link, call, admin, cash, booking, child } = await hotelWithConsole();
    const hook = await receiver();
    const { page, go, press, type, see, shot, region } = await openPage(link, {
      permissions: ['clipboard-read', 'clipboard-write'],
    });
    await go('Traffic');
    await see('No kiosk has called yet');
    await shot('traffic-empty');
    await go('Front desk');
    await press('New booking');
    await type('Surname', NASTY);
    await type('Code', 'PAID01');
    await page.keyboard.press('Enter');
    await see('has the code "PAID01" already');
    await shot('new-booking');
    await type('Code', 'MINE');
    await page.keyboard.press('Enter');
    await see(`MINE · ${NASTY}`);
    await press('Close', 'Mark room 211 ready', 'Clock', '+1 day');
    await see('9 March 2027');
    await press('Simulate a failure');
    await page.getByRole('dialog').getByLabel('Failure').selectOption('unavailable');
    await press(/^Start$/);
    await see('Simulated failures: unavailable');
    expect([(await call('rates')).status, (await booking('DIRTY12')).reservationComponent[0].room.isAvailable]).toEqual(
      [503, true],
    );

    await admin('POST /webhooks', { url: hook.url });
    await go('Traffic');
    await cash(DUE, 5);
    await call('checkIn', { ...DUE, reservationId: NASTY });
    await region('Kiosk calls').getByText('CheckIn', { exact: true }).click();
    await see(`"reservationId": "${NASTY}"`);
    await press('Copy as curl');
    expect(await page.evaluate(() => navigator.clipboard.readText())).toMatch(/^curl .*\/v2\/basic\/CheckIn/);
    await region('Webhook deliveries').getByText('payment.recorded', { exact: true }).click();
    await shot('traffic');
    await press('Replay');
    await eventually(() => hook.posts.length).toBe(2);
    await type('Filter calls', 'addpayment');
    await eventually(() => region('Kiosk calls').locator('summary').count()).toBe(1);

    await go('Front desk');
    await press('Reset', 'Reset now');
    await eventually(async () => (await booking('MINE')).reservationId).toBeNull();
    child.kill('SIGTERM');
    await see('The server does not answer');
  });

  test('with no key there is only a sign-in; with it, the API reference makes real calls; all behind a proxy that takes a path off', async () => {
    const hotel = await hotelWithConsole();
    const proxy = await serve((incoming, outgoing) => {
      const { method, headers, url: path } = incoming;
      if (!path.startsWith('/hotel/')) return outgoing.writeHead(404).end();
      const passed = request(hotel.url + path.slice('/hotel'.length), { method, headers }, (reply) =>
        reply.pipe(outgoing.writeHead(reply.statusCode, reply.headers)),
      );
      incoming.pipe(passed.on('error', () => outgoing.destroy()));
    });
    const url = `${proxy.url}/hotel`;
    const { page, go, press, type, see, shot } = await openPage(`${url}/console`);
    await type('Admin key', 'demo');
    await press('Open the console');
    await see('That is not the admin key');
    await shot('sign-in');
    await type('Admin key', 'ad min&');
    await press('Open the console');
    await go('API reference');
    await see('/v2/basic/DateTime');
    await shot('reference');
    await page.getByText('/v2/basic/DateTime').first().click();
    await press('Execute');
    await see(NOW, page.locator('.live-responses-table'));
    await page.emulateMedia({ colorScheme: 'dark' });
    await press('Control API');
    await page.locator('#operations-Hotels-listHotels button').first().click();
    await press('Execute');
    await see('Hotel Almadraba', page.locator('.live-responses-table'));
    await shot('reference-dark');
    const [download] = await Promise.all([page.waitForEvent('download'), page.getByText('Postman collection').click()]);
    expect(download.suggestedFilename()).toMatch(/collection.json$/);
  });

  test("the kiosk command drives a vendor's PMS, and shows the rules' findings", async () => {
    const pms = await otherPms(values((key, value) => ({ deposit: String(value), roomTypeName: NASTY })[key] ?? value));
    const [link] = await start(process.execPath, [CLI, 'kiosk', pms.url, '--api-key', 'key', '--port', '0']).printed(
      /http\S+#key=\w+\n/,
    );
    const { press, type, see, shot, region } = await openPage(link.trim());
    await press('English', 'Check in');
    await type('Booking code', 'MULTI3');
    await press('Continue');
    await see(NASTY, region('Kiosk'));
    await see('Amounts are serialized as strings', region('HTTP exchanges'));
    await shot('vendor');
    expect(pms.calls.map(({ name }) => name)).toEqual(['dateTime', 'selectedCultureName', 'reservation']);
  });
});
