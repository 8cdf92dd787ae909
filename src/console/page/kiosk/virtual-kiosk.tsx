import type { JSX } from 'preact';
import { useContext, useEffect, useRef, useState } from 'preact/hooks';
import type { KioskReply } from '../../messages.js';
import { HotelId } from '../api.js';
import type { Fields } from '../parts.js';
import { checkIn } from './check-in.js';
import { checkOut, extendStay, shop } from './checked-in.js';
import { Exchanges } from './exchanges.js';
import { Screen, Tiles } from './screen.js';
import { showSummary } from './summary.js';
import { type Language, languages } from './texts.js';
import { Visit } from './visit.js';
import { walkIn } from './walk-in.js';

const KEPT = 100;
const actions = { checkIn, walkIn, extend: extendStay, shop, checkOut };
type Action = keyof typeof actions;

async function welcome(visit: Visit): Promise<void> {
  const choose = async (title: string, tiles: [value: string, title: string][]): Promise<string | undefined> =>
    (
      await visit.ask<Fields>((answer) => (
        <Screen title={title} submit={answer}>
          <Tiles tiles={tiles.map(([value, text]) => ({ value, title: text }))} />
        </Screen>
      ))
    ).choice;

  visit.language = (await choose('Welcome', Object.entries(languages))) as Language;
  await visit.retrying(() => visit.now());
  await visit.tryCall('selectedCultureName', { cultureName: visit.language });
  const action = await choose(
    visit.texts.menu,
    (Object.keys(actions) as Action[]).map((name) => [name, visit.texts[name]]),
  );
  await actions[action as Action](visit);
}

export function VirtualKiosk({ shown, isDemo }: { shown: boolean; isDemo: boolean }): JSX.Element {
  const hotelId = useContext(HotelId);
  const [round, setRound] = useState(0);
  const [visit, setVisit] = useState<Visit>();
  const [{ screen, count }, setScreen] = useState<{ screen?: JSX.Element; count: number }>({ count: 0 });
  const [replies, setReplies] = useState<(KioskReply & { number: number })[]>([]);
  const display = useRef<HTMLDivElement>(null);
  const nextGuest = (): void => setRound((previous) => previous + 1);
  const startOver = (): void => {
    if (!visit || visit.isFinished) {
      nextGuest();
      return;
    }
    const interrupted = visit.interrupt();
    setVisit(interrupted);
    void showSummary(interrupted).then(nextGuest);
  };

  useEffect(() => {
    const next = new Visit(hotelId, {
      show: (element) => setScreen((previous) => ({ screen: element, count: previous.count + 1 })),
      record: (reply) =>
        setReplies((earlier) => [{ ...reply, number: (earlier[0]?.number ?? 0) + 1 }, ...earlier].slice(0, KEPT)),
    });
    setVisit(next);
    void next
      .retrying(() => welcome(next))
      .then(() => showSummary(next))
      .then(nextGuest);
  }, [round]);

  useEffect(
    () => () => {
      if (visit) visit.abandoned = true;
    },
    [visit],
  );

  // Each new screen takes the focus, so that the keyboard is enough for the whole visit.
  useEffect(() => {
    if (shown && screen)
      (display.current?.querySelector<HTMLElement>('.fields input') ?? display.current?.querySelector('h2'))?.focus({
        preventScroll: true,
      });
  }, [count, shown]);

  return (
    <div class="kiosk">
      <div>
        <section class="device" aria-label="Kiosk" lang={visit?.language.toLowerCase()}>
          <div class="display" ref={display}>
            <button type="button" class="quiet restart" onClick={startOver}>
              {visit?.texts.restart}
            </button>
            {screen ? (
              <div key={count}>{screen}</div>
            ) : (
              <p class="empty loading" role="status">
                {visit?.texts.wait}
              </p>
            )}
          </div>
        </section>
        <p class="soft caption">
          {isDemo ? (
            <>
              Booking codes and room numbers are on the <a href="#desk">front desk</a>.
            </>
          ) : (
            'Use a test booking. Each visit changes real data in the PMS.'
          )}{' '}
          This kiosk is not Roommatik's software.
        </p>
      </div>
      <Exchanges replies={replies} />
    </div>
  );
}
