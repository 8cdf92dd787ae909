import type { JSX } from 'preact';
import { useContext, useEffect, useRef, useState } from 'preact/hooks';
import type { Session } from '../messages.js';
import { adminKey, ask, HotelId, inHotel } from './api.js';
import { Loading, Problem, useAction } from './parts.js';

interface TriedRequest {
  url: string;
  headers: Record<string, string>;
}

declare const SwaggerUIBundle: (options: object) => unknown;

const documents = { '../openapi.json': 'Kiosk protocol', '../sandbox/openapi.json': 'Control API' };

let viewer: Promise<unknown> | undefined;

/** Swagger UI is large, so it loads only when this view opens. */
function loadViewer(): Promise<unknown> {
  viewer ??= new Promise((resolve, reject) => {
    document.head.prepend(Object.assign(document.createElement('link'), { rel: 'stylesheet', href: 'swagger-ui.css' }));
    document.head.append(
      Object.assign(document.createElement('script'), {
        src: 'swagger-ui-bundle.js',
        onload: resolve,
        onerror: () => reject(new Error('Swagger UI did not load. Reload the page.')),
      }),
    );
    const dark = matchMedia('(prefers-color-scheme: dark)');
    const follow = (): boolean => document.documentElement.classList.toggle('dark-mode', dark.matches);
    dark.addEventListener('change', follow);
    follow();
  });
  return viewer;
}

/** Requests go through this server, which adds the API key. So the PMS does not need CORS. */
function viaServer(request: TriedRequest, hotelId: string): TriedRequest {
  const operation = /.*(\/v2\/[^?]*.*)/.exec(request.url)?.[1];
  const named = /[?&]hotel=/.test(request.url) || /\/sandbox\/(hotels|scenarios)/.test(request.url);
  const url = operation ? inHotel(`api/try${operation}`, hotelId) : named ? request.url : inHotel(request.url, hotelId);
  const address = new URL(url, location.href);
  return address.origin === location.origin
    ? { ...request, url: address.href, headers: { ...request.headers, 'Admin-Key': adminKey() } }
    : request;
}

export function Reference({ target }: Session): JSX.Element {
  const hotelId = useContext(HotelId);
  const [chosen, setChosen] = useState('../openapi.json');
  const [ready, setReady] = useState(false);
  const [problem, run] = useAction();
  const holder = useRef<HTMLDivElement>(null);
  useEffect(() => {
    void run(async () => {
      const [spec] = await Promise.all([ask<{ servers: { url: string }[] }>('GET', chosen), loadViewer()]);
      const server = new URL(spec.servers[0]?.url ?? '.', new URL(chosen, location.href)).href.replace(/\/$/, '');
      const domNode = document.createElement('div');
      holder.current?.replaceChildren(domNode);
      SwaggerUIBundle({
        domNode,
        spec: { ...spec, servers: [{ url: target ?? server }] },
        tryItOutEnabled: true,
        showMutatedRequest: false,
        validatorUrl: null,
        requestInterceptor: (request: TriedRequest) => viaServer(request, hotelId),
      });
      setReady(true);
    });
  }, [chosen]);
  return (
    <>
      <div class="toolbar">
        {Object.entries(documents)
          .slice(0, target ? 1 : 2)
          .map(([url, title]) => (
            <button key={url} type="button" aria-pressed={url === chosen} onClick={() => setChosen(url)}>
              {title}
            </button>
          ))}
        <span class="soft grow">The Execute button sends a real request. The console adds the key.</span>
        <a class="button" href={chosen} download="openapi.json">
          OpenAPI file
        </a>
        <a class="button" href="postman_collection.json" download="roommatik-pms.postman_collection.json">
          Postman collection
        </a>
        <a class="button" href="postman_environment.json" download="demo.postman_environment.json">
          Postman environment
        </a>
      </div>
      <Problem text={problem} />
      {!ready && !problem && <Loading />}
      <div class="card viewer" ref={holder} hidden={!ready} />
    </>
  );
}
