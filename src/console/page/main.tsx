import { type JSX, render } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { messageOf } from '../../setup/errors.js';
import type { Session } from '../messages.js';
import { ApiError, adminKey, ask, HotelId, setAdminKey, takeKeyFromLink, useLive } from './api.js';
import { FrontDesk } from './desk/front-desk.js';
import { VirtualKiosk } from './kiosk/virtual-kiosk.js';
import { Field, Loading, Problem, submitted } from './parts.js';
import { Reference } from './reference.js';
import { Traffic } from './traffic/traffic.js';
import { Watched } from './traffic/watch.js';

const titles = {
  watch: 'Traffic',
  desk: 'Front desk',
  traffic: 'Traffic',
  kiosk: 'Virtual kiosk',
  api: 'API reference',
};
type View = keyof typeof titles;

function useFragment(): string {
  const [fragment, setFragment] = useState(location.hash);
  useEffect(() => {
    const follow = (): void => setFragment(location.hash);
    addEventListener('hashchange', follow);
    return () => removeEventListener('hashchange', follow);
  }, []);
  return fragment.slice(1);
}

function HotelChoice({ hotelId, choose }: { hotelId: string; choose(hotelId: string): void }): JSX.Element {
  const hotels =
    useLive(() => ask<{ hotels: { hotelId: string; name: string }[] }>('GET', '../sandbox/hotels')).data?.hotels ?? [];
  useEffect(() => {
    if (hotels.length > 0 && !hotels.some((hotel) => hotel.hotelId === hotelId)) choose('main');
  });
  if (hotels.length < 2) return <span class="where">{hotels[0]?.name}</span>;
  return (
    <select
      class="where"
      aria-label="Hotel"
      value={hotelId}
      onChange={({ currentTarget }) => choose(currentTarget.value)}
    >
      {hotels.map((hotel) => (
        <option key={hotel.hotelId} value={hotel.hotelId}>
          {hotel.name} ({hotel.hotelId})
        </option>
      ))}
    </select>
  );
}

function Console({ target, watching }: Session): JSX.Element {
  const views: View[] = watching ? ['watch'] : target ? ['kiosk', 'api'] : ['desk', 'traffic', 'kiosk', 'api'];
  const fragment = useFragment();
  const view = views.find((name) => name === fragment) ?? views[0];
  const [hotelId, setHotelId] = useState('main');
  return (
    <HotelId.Provider value={hotelId}>
      <header class="top">
        <strong class="brand">
          <img src="icon.svg" alt="" />
          roommatik-pms
        </strong>
        <nav aria-label="Views">
          {views.map((name) => (
            <a key={name} href={`#${name}`} aria-current={name === view ? 'page' : undefined}>
              {titles[name]}
            </a>
          ))}
        </nav>
        {target ? <code class="where">{target}</code> : <HotelChoice hotelId={hotelId} choose={setHotelId} />}
      </header>
      <main key={hotelId}>
        {view === 'desk' && <FrontDesk />}
        {view === 'traffic' && <Traffic />}
        {view === 'watch' && <Watched />}
        {view === 'api' && <Reference target={target} />}
        {/* The kiosk is only hidden, so that opening another view does not end the visit. */}
        <div hidden={view !== 'kiosk'}>{!watching && <VirtualKiosk shown={view === 'kiosk'} isDemo={!target} />}</div>
      </main>
    </HotelId.Provider>
  );
}

function App(): JSX.Element {
  const [state, setState] = useState<{ session?: Session; problem?: string }>();
  const open = (): Promise<void> =>
    ask<Session>('GET', 'api/session').then(
      (session) => setState({ session }),
      (error: unknown) =>
        setState({
          problem: error instanceof ApiError && error.status === 401 ? 'That is not the admin key.' : messageOf(error),
        }),
    );
  useEffect(() => {
    if (adminKey()) void open();
    else setState({});
  }, []);
  if (!state) return <Loading />;
  if (state.session) return <Console {...state.session} />;
  const signIn = submitted(({ key = '' }) => {
    setAdminKey(key.trim());
    return open();
  });
  return (
    <form class="card sign-in" onSubmit={signIn}>
      <h1 class="brand">
        <img src="icon.svg" alt="" />
        roommatik-pms
      </h1>
      <p class="soft">Open the link that the server printed when it started, or enter its admin key.</p>
      <Field label="Admin key">
        <input name="key" type="password" required />
      </Field>
      <Problem text={state.problem} />
      <button type="submit" class="primary">
        Open the console
      </button>
    </form>
  );
}

takeKeyFromLink();
// A new link pasted into an open tab changes only the fragment.
addEventListener('hashchange', () => takeKeyFromLink() && location.reload());
render(<App />, document.body);
