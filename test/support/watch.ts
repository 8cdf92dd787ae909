import { onTestFinished } from 'vitest';
import { openAnalysisWorker } from '../../src/watch/analysis-worker.js';
import { startWatch } from '../../src/watch/watch.js';
import { DUE, kioskAt, person } from './hotel.js';

/** `watch` in this process, with a kiosk that is pointed at it. */
export async function watching(
  url,
  { target = {}, listening = { port: 0 }, changeWorker = (_worker) => undefined } = {},
) {
  const lines = [];
  const worker = await openAnalysisWorker({ secrets: [], curlWords: [], coloured: false, slowMs: 600_000 });
  changeWorker(worker);
  const watch = await startWatch({
    target: { url, timeoutMs: 100_000, ...target },
    listening,
    consolePort: 0,
    adminKey: 'admin',
    worker,
    print: (text) => lines.push(text),
  });
  let stopping: ReturnType<typeof watch.stop>;
  const stop = () => {
    stopping ??= watch.stop();
    return stopping;
  };
  onTestFinished(stop);
  return { ...watch, ...kioskAt(watch.url), printed: () => lines.join(''), stop };
}

/** One guest, from the language to the check-out, as a kiosk that reads back would serve them. */
export async function visit({ call, cash }) {
  const read = async () => {
    await call('reservation', { bookingCode: 'DUE002' });
  };
  const longer = { reservationCode: 'DUE002', roomName: '202', nights: '1' };
  const extraCharge = [
    { roomId: 1202, concept: 'Tea', count: 1, grossValue: 2.2, currency: 'EUR', chargeReference: 'T1' },
  ];
  await call('dateTime');
  await call('selectedCultureName', { cultureName: 'ES' });
  await read();
  for (const write of [
    () => call('newGuest', { ...DUE, guest: person() }),
    () => cash(DUE, 122.6),
    () => call('checkIn', DUE),
    () => call('extraChargeToFolio', { bookingCode: 'DUE002', extraCharge }),
    async () => (await call('extendStayOption', longer)) && call('extendStay', longer),
    () => cash(DUE, 103.5),
    () => call('checkOut', { bookingCode: 'DUE002', roomId: '1202', roomName: '202' }),
  ]) {
    await write();
    await read();
    await call('stay', { roomName: '202' });
  }
}
