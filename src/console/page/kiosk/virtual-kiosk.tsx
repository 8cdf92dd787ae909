import type { JSX } from 'preact';
import { useContext, useEffect, useRef, useState } from 'preact/hooks';
import type { KioskReply } from '../../messages.js';
import { HotelId } from '../api.js';
import type { Fields } from '../parts.js';
import { checkIn } from './check-in.js';
import { Exchanges } from './exchanges.js';
import { checkOut, extendStay, shop } from './in-house.js';
import { Screen, Tiles } from './screen.js';
import { type Language, languages } from './texts.js';
import { Visit } from './visit.js';
import { walkIn } from './walk-in.js';

const KEPT = 100;
const errands = { checkIn, walkIn, extend: extendStay, shop, checkOut };
type Errand = keyof typeof errands;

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
  await visit.maybe('selectedCultureName', { cultureName: visit.language });
  const errand = await choose(
    visit.texts.menu,
    (Object.keys(errands) as Errand[]).map((name) => [name, visit.texts[name]]),
  );
  await errands[errand as Errand](visit);
}

export function VirtualKiosk({ shown, isDemo }: { shown: boolean; isDemo: boolean }): JSX.Element {
  const hotelId = useContext(HotelId);
  const [round, setRound] = useState(0);
  const [visit, setVisit] = useState<Visit>();
  const [{ screen, count }, setScreen] = useState<{ screen?: JSX.Element; count: number }>({ count: 0 });
  const [replies, setReplies] = useState<(KioskReply & { number: number })[]>([]);
  const glass = useRef<HTMLDivElement>(null);
  const startOver = (): void => setRound((previous) => previous + 1);

  useEffect(() => {
    const next = new Visit(hotelId, {
      show: (element) => setScreen((previous) => ({ screen: element, count: previous.count + 1 })),
      record: (reply) =>
        setReplies((earlier) => [{ ...reply, number: (earlier[0]?.number ?? 0) + 1 }, ...earlier].slice(0, KEPT)),
    });
    setVisit(next);
    void next.retrying(() => welcome(next)).then(startOver);
    return () => {
      next.abandoned = true;
    };
  }, [round]);

  // Each new screen takes the focus, so that the whole visit can be made from the keyboard.
  useEffect(() => {
    if (shown && screen)
      (glass.current?.querySelector<HTMLElement>('.fields input') ?? glass.current?.querySelector('h2'))?.focus({
        preventScroll: true,
      });
  }, [count, shown]);

  return (
    <div class="kiosk">
      <div>
        <section class="device" aria-label="Kiosk" lang={visit?.language.toLowerCase()}>
          <div class="glass" ref={glass}>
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
            'Use a test booking: what you do here is written to the PMS.'
          )}{' '}
          This is our model of a kiosk, not Roommatik's software.
        </p>
      </div>
      <Exchanges replies={replies} />
    </div>
  );
}
