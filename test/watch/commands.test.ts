import { readFileSync, truncateSync, writeFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { Agent, fetch } from 'undici';
import { afterAll, describe, expect, test } from 'vitest';
import { harReport } from '../../src/conformance/reports/har.js';
import { judgeTraffic } from '../../src/index.js';
import { closeBrowser, noBrowser, openPage } from '../support/browser.js';
import { certificate } from '../support/certificates.js';
import { DUE, kioskAt, openHotel } from '../support/hotel.js';
import { CLI, cli, start } from '../support/process.js';
import { broken, on, otherPms, success } from '../support/proxy.js';
import { scratch } from '../support/scratch.js';
import { visit, watching } from '../support/watch.js';

afterAll(closeBrowser);

const KEY = 'a-long-kiosk-key';
const dropsPayments = on('addPayment', () => success(true));
const noStay = on('stay', () => ({ status: 404, raw: '{}' }));
const invalidClock = on('dateTime', () => success({ pmsDateTime: 'soon' }));

async function watchProcess(url, ...args) {
  const running = start(process.execPath, [CLI, 'watch', url, '--port', '0', '--slow', '600', ...args]);
  const [, address, link] = await running.printed(/PMS URL to +(\S+)[\s\S]*page is at +(\S+)\n/);
  return { ...running, url: address, link };
}

describe('watch', () => {
  test.each(['SIGINT', 'SIGTERM'])(
    'prints calls and findings as they come, and on %s writes the reports, redacted',
    async (signal) => {
      const folder = scratch();
      const pms = await otherPms(({ name, send, fields }) =>
        name === 'addPayment' ? success(true) : send(name, fields),
      );
      const formats = ['json', 'junit', 'html', 'har'];
      const watch = await watchProcess(pms.url, ...formats.flatMap((format) => [`--${format}`, folder(format)]));
      await visit(kioskAt(watch.url, KEY));
      await watch.printed(/NewGuest +DUE002 .* unconfirmed so far\n.*confirms 4[\s\S]*payment.recorded, guide section/);
      watch.child.kill(signal);
      const { code, stdout } = await watch.ended;
      const texts = formats.map((format) => readFileSync(folder(format), 'utf8'));
      expect([code, JSON.parse(texts[0]).operations.filter(({ calls }) => calls).length]).toEqual([1, 11]);
      expect([stdout, ...texts].join()).not.toMatch(new RegExp(`${KEY}|Teodora|T7700123|Rodr`));
      expect((await cli(['judge', folder('har'), '--slow', '600'])).stdout).toContain(
        'payment.recorded, guide section',
      );
    },
  );

  test('one fault on 50 calls is printed once and counted, and an absent module is not an error', async () => {
    const { call, stop, printed } = await watching((await otherPms((each) => invalidClock(each) ?? noStay(each))).url);
    for (let count = 0; count < 50; count++) await call('dateTime');
    await call('stay', { roomName: '202' });
    const [finding, ...others] = broken(await stop());
    expect([finding.count, others]).toEqual([50, []]);
    const mentions = printed()
      .split('\n')
      .filter((line) => line.includes(finding.rule));
    expect(mentions.map((line) => /seen in (\d+) calls/.exec(line)?.[1])).toEqual([undefined, '10', '50']);
    expect(printed()).toMatch(/Stay +no Stay module \(optional\)/);
    expect(printed()).not.toContain('HTTP 404');
  });

  test('no traffic is never a pass, and the page needs its key', async () => {
    const watch = await watchProcess((await openHotel()).url);
    expect((await fetch(new URL('api/calls', watch.link))).status).toBe(401);
    watch.child.kill('SIGINT');
    expect(await watch.ended).toMatchObject({ code: 3, stdout: expect.stringContaining('no call came') });
  });

  test('it serves TLS, and reaches a PMS with a private authority', async () => {
    const { certFile: cert, keyFile: key, ...tls } = certificate();
    const { url } = await watchProcess(
      (await otherPms(undefined, { tls })).url,
      '--tls-cert',
      cert,
      '--tls-key',
      key,
      '--ca',
      cert,
    );
    const dispatcher = new Agent({ connect: { ca: tls.cert } });
    const reply = await fetch(`${url}/v2/Rates`, { headers: { 'API-Key': 'key' }, dispatcher });
    expect([url.slice(0, 6), (await reply.json()).returnCode]).toEqual(['https:', 0]);
  });

  test.skipIf(noBrowser)(
    'the virtual kiosk passes with no finding; the page groups visits, with findings beside the calls',
    async () => {
      let loses = false;
      const watch = await watchProcess(
        (await otherPms((call) => (loses ? dropsPayments(call) : undefined) ?? noStay(call))).url,
      );
      const page = await openPage(watch.link);
      await page.see('No kiosk has called yet');
      const [link] = await start(process.execPath, [
        CLI,
        'kiosk',
        watch.url,
        '--api-key',
        'key',
        '--port',
        '0',
      ]).printed(/http\S+#key=\w+/);
      const { press, type, see, region } = await openPage(link);
      async function checkIn(code, room, ...buttons) {
        await press('English', 'Check in');
        await type('Booking code', code);
        await press('Continue', `Room ${room}`, ...buttons);
        for (const title of ['Who is staying?', 'Parking']) {
          await see(title, region('Kiosk'));
          await press('Continue');
        }
        await press('Card');
        await see('Take your key card');
        await press('Done', 'Next guest');
      }
      await checkIn('DUE002', 202, 'Add a guest', 'Scan a sample passport', 'Continue');
      await page.see('No findings', page.region('Visit: booking DUE002'));
      await see('No findings');
      loses = true;
      await checkIn('MULTI3', 203);
      await see(/^payment.recorded, guide section/, region('HTTP exchanges'));
      await page.see(/^payment.recorded, guide section/, page.region('Visit: booking MULTI3'));
      await kioskAt(watch.url).call('cancelCheckIn', DUE);
      await kioskAt(watch.url).call('checkIn', { ...DUE, roomId: ['<img src=x onerror=alert(1)>'] });
      await page.see('Kiosk error:');
      await page.see('unconfirmed');
      await kioskAt(watch.url).call('stay', { roomName: '202' });
      await page.see('no Stay module (optional)');
      expect(await page.page.locator('.badge.bad', { hasText: '404' }).count()).toBe(0);
      for (const _call of [1, 2, 3]) await kioskAt(watch.url).call('reservation', { lastName: 'Nobody' });
      await page.see('in 3 calls of this visit');
      expect(await page.page.locator('.finding', { hasText: 'Kiosk error:' }).count()).toBe(2);
      await page.shot('watch');
      expect(await page.page.content()).not.toContain('Søndergård');
    },
  );
});

describe('judge', () => {
  async function capture(rewrite?) {
    const watch = await watching((await otherPms(rewrite)).url);
    await visit(watch);
    return JSON.parse(harReport(await watch.stop()));
  }
  const judged = async (har, options = {}) => {
    const report = await judgeTraffic(har, { slowMs: 600_000, ...options });
    return [report.verdict, broken(report).map(({ rule }) => rule), report.kioskFindings];
  };
  const entry = (url, text = '{}') => ({
    request: { method: 'GET', url },
    response: { status: 200, content: { text } },
  });

  test('it finds the PMS among other traffic, in any order, in base64, zipped or not, behind a byte-order mark', async () => {
    const har = await capture(dropsPayments);
    for (const [index, { request, response }] of har.log.entries.entries()) {
      const bytes = Buffer.from(response.content.text);
      request.url = request.url.replace(/^.*\/v2/, 'https://pms.example.com/Kiosk/v2');
      response.headers.push({ name: 'Content-Encoding', value: 'gzip' });
      response.content = {
        size: bytes.length,
        encoding: 'base64',
        text: (index % 2 ? gzipSync(bytes) : bytes).toString('base64'),
      };
    }
    const others = [null, entry('data:,x'), ...Array(40).fill(entry('https://fx.example.com/v2/rates'))];
    har.log.entries = [...others, ...har.log.entries.reverse(), entry('https://old.example.com/v2/basic/DateTime')];
    for (const encoding of ['utf8', 'utf16le']) {
      const bytes = Buffer.from(`\uFEFF${JSON.stringify(har)}`, encoding);
      expect(await judged(bytes)).toEqual(['fail', ['payment.recorded'], []]);
    }
    expect(await judgeTraffic(har)).toMatchObject({
      url: 'https://pms.example.com/Kiosk',
      notes: [expect.stringContaining('old.example.com')],
    });
    expect((await judgeTraffic(har, { url: 'https://old.example.com/' })).requests).toBe(1);
  });

  test('what was redacted or cut from any one entry, or from all, is never failed', async () => {
    const whole = JSON.stringify(await capture());
    const blank = (names) => (text) =>
      text?.replace(new RegExp(`"(${names})":("[^"]*"|[\\d.]+)`, 'g'), '"$1":"[REDACTED]"');
    const inBodies =
      (change) =>
      ({ request, response }) => {
        if (request.postData) request.postData.text = change(request.postData.text);
        response.content.text = change(response.content.text);
      };
    for (const harm of [
      (each) => Object.assign(each, { comment: '', response: { status: 0 } }),
      ({ response }) => Object.assign(response.content, { text: undefined }),
      ({ response }) => Object.assign(response.content, { text: response.content.text.slice(0, 60) }),
      ({ request }) => Object.assign(request, { postData: undefined }),
      ({ response }) => Object.assign(response, { headers: [] }),
      inBodies(blank('amount|deposit|grossValue')),
      inBodies(blank('reservationId|bookingCode|guestId|nationality')),
    ]) {
      const count = JSON.parse(whole).log.entries.length;
      for (let index = -1; index < count; index++) {
        const har = JSON.parse(whole);
        for (const each of index < 0 ? har.log.entries : [har.log.entries[index]]) harm(each);
        expect(await judged(har), `${harm} ${index}`).toEqual([expect.not.stringMatching('fail'), [], []]);
      }
    }
  });

  test('a file that is no HAR, has no kiosk call or is too large gets one line and exit code 2', async () => {
    const path = scratch()('capture.har');
    for (const [text, cause] of [
      [undefined, 'Cannot read'],
      ['PK\u0003\u0004', 'not a HAR file'],
      ['{"log":{}}', 'no log.entries'],
      [JSON.stringify({ log: { entries: [entry('https://example.com/')] } }), 'no kiosk call'],
      ['', 'limit of 400 MiB'],
    ]) {
      if (text !== undefined) writeFileSync(path, text);
      if (text === '') truncateSync(path, 401 * 2 ** 20);
      const { code, stdout, stderr } = await cli(['judge', path]);
      expect([code, stdout, stderr.split('\n')]).toEqual([2, '', [expect.stringContaining(cause), '']]);
    }
  });
});
