// The page's calls to its own server. Paths are relative, so a base path needs no setting.
import { createContext } from 'preact';
import { useContext, useEffect, useState } from 'preact/hooks';
import { messageOf } from '../../setup/errors.js';

const STORAGE_KEY = 'roommatik-admin-key';

/** Reads the key from the link's fragment, which no server receives. Then removes it from the address bar. */
export function takeKeyFromLink(): boolean {
  const key = /^#key=(.*)/.exec(location.hash)?.[1];
  if (key === undefined) return false;
  setAdminKey(decodeURIComponent(key));
  history.replaceState(null, '', location.pathname);
  return true;
}

export const adminKey = (): string => sessionStorage.getItem(STORAGE_KEY) ?? '';
export const setAdminKey = (key: string): void => sessionStorage.setItem(STORAGE_KEY, key.replace(/[^ -~]/g, '?'));

export class ApiError extends Error {
  constructor(
    message: string,
    readonly status: number,
  ) {
    super(message);
  }
}

export async function ask<T>(method: string, url: string, body?: unknown): Promise<T> {
  const response = await fetch(url, { method, headers: { 'Admin-Key': adminKey() }, body: JSON.stringify(body) }).catch(
    () => {
      throw new ApiError('The server does not answer. Is it still running?', 0);
    },
  );
  const reply = await response.json();
  if (!response.ok) throw new ApiError(reply.description, response.status);
  return reply;
}

export const HotelId = createContext('main');

export const inHotel = (url: string, hotelId: string): string =>
  `${url}${url.includes('?') ? '&' : '?'}hotel=${encodeURIComponent(hotelId)}`;

export type Control = <T>(method: string, path: string, body?: unknown) => Promise<T>;

const changes = new EventTarget();

/** The control API of the chosen hotel. After a write, everything on the page reads again. */
export function useControl(): Control {
  const hotelId = useContext(HotelId);
  return async <T>(method: string, path: string, body?: unknown) => {
    const reply = await ask<T>(method, inHotel(`../sandbox${path}`, hotelId), body);
    if (method !== 'GET') changes.dispatchEvent(new Event('change'));
    return reply;
  };
}

export interface Live<T> {
  data?: T;
  error?: string;
}

/** Reads at once, and then every second. Polling also shows changes by another server that shares the database. */
export function useLive<T>(read: (previous: T | undefined) => Promise<T>, inputs: unknown[] = []): Live<T> {
  const [live, setLive] = useState<Live<T>>({});
  useEffect(() => {
    let data: T | undefined;
    let timer: number | undefined;
    let round = 0;
    async function refresh(): Promise<void> {
      const thisRound = ++round;
      clearTimeout(timer);
      const next: Live<T> = await read(data).then(
        (fresh) => ({ data: fresh }),
        (error: unknown) => ({ data, error: messageOf(error) }),
      );
      if (thisRound !== round) return;
      data = next.data;
      setLive(next);
      timer = window.setTimeout(refresh, document.hidden ? 5000 : 1000);
    }
    setLive({});
    void refresh();
    changes.addEventListener('change', refresh);
    return () => {
      round = Number.NaN;
      clearTimeout(timer);
      changes.removeEventListener('change', refresh);
    };
  }, inputs);
  return live;
}
