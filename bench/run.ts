// `npm run bench` runs every benchmark. `npm run bench -- start check` runs only those two. docs/performance.md
// describes the method.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { bookingRate } from './bookings.js';
import { writeCapture } from './capture.js';
import { bareCommits, bareKoa, bareProxy, mockoon, ours, prism, watch } from './contenders.js';
import { withDistantDatabase } from './distant-database.js';
import { largeHotel, loadsFor, TODAY } from './large-hotel.js';
import { drive, inTurns, type Load, medianOf, rate, rates } from './load.js';
import { type Launch, LOOK_UP, timeCommand, withServer, withServers } from './processes.js';

const folder = mkdtempSync(join(tmpdir(), 'roommatik-bench-'));
let databases = 0;
const freshDb = (): string => join(folder, `${++databases}.db`);
const lookUp: Load = { calls: [{ path: LOOK_UP }], expect: '"roomName"' };

function row(measure: string, us: number, against: string, them: number, target: string): void {
  const figure = (value: number): string => Math.round(value).toLocaleString('en');
  console.log(`| ${measure} | ${figure(us)} | ${against}: ${figure(them)} | ${(us / them).toFixed(2)} | ${target} |`);
}

function withBookings(count: number, byType = false, db = freshDb()): Launch {
  const file = join(folder, `${count}.json`);
  writeFileSync(file, JSON.stringify(largeHotel(count, byType)));
  return ours(db, '--hotel', file, '--now', `${TODAY}T1645`);
}

const measures: Record<string, () => Promise<void>> = {
  async 'look-ups'() {
    await withServers([ours(freshDb()), prism(folder), mockoon(folder), bareKoa], async (servers) => {
      const [us = 0, ...theirs] = await rates(...servers.map(({ url }): [string, Load] => [url, lookUp]));
      for (const [index, peer] of ['silent Prism', 'Mockoon', 'bare Koa'].entries())
        row('Look-ups/s', us, peer, theirs[index] ?? 0, index === 0 ? '≥ 2' : '');
    });
  },

  async scale() {
    await withServer(withBookings(10_000), (small) =>
      withServer(withBookings(100_000), async (large) => {
        for (const name of ['by code', 'by surname', 'availability'] as const) {
          const [atLarge = 0, atSmall = 0] = await rates(
            [large.url, loadsFor(100_000)[name]],
            [small.url, loadsFor(10_000)[name]],
          );
          row(`At 100,000 bookings, ${name}/s`, atLarge, 'at 10,000', atSmall, '≥ 0.8');
        }
      }),
    );
  },

  async bookings() {
    await withServer(withBookings(10_000, true), (small) =>
      withServer(withBookings(100_000, true), async (large) => {
        const [atLarge = 0, atSmall = 0] = await inTurns(
          ...[large, small].map(
            ({ url }) =>
              (round: number) =>
                bookingRate(url, round),
          ),
        );
        row('At 100,000 bookings, bookings by type/s', atLarge, 'at 10,000', atSmall, '≥ 0.8');
      }),
    );
  },

  async payments() {
    const { payments } = loadsFor(10_000);
    const bare = await medianOf(3, async () => bareCommits(folder));
    await withServer(withBookings(10_000), async ({ url }) => {
      row('Durable payments/s', await rate(url, payments), 'bare commits', bare, '≥ 0.5');
      row('The same, on one connection', await rate(url, { ...payments, connections: 1 }), 'bare commits', bare, '');
    });
  },

  async postgres() {
    const db = process.env.ROOMMATIK_TEST_POSTGRES;
    if (!db) return console.error('PostgreSQL is left out. `.ci/with-postgres npm run bench` measures it.');
    const { 'by code': lookUps, payments } = loadsFor(2000);
    await withServers([withBookings(2000, false, db), withBookings(2000, false, db)], async (servers) => {
      const both = servers.map(({ url }) => url);
      for (const [what, load] of Object.entries({ 'look-ups': lookUps, payments })) {
        const [two = 0, one = 0] = await rates([both, load], [both.slice(0, 1), load]);
        row(`PostgreSQL, two servers, ${what}/s`, two, 'one server', one, '');
      }
    });
  },

  async 'distant-postgres'() {
    const db = process.env.ROOMMATIK_TEST_POSTGRES;
    if (!db) return;
    const { 'by code': lookUps } = loadsFor(2000);
    // The first server fills the database, so it has the fast connection.
    await withDistantDatabase(db, 2, (distantDb) =>
      withServers([withBookings(2000, false, db), withBookings(2000, false, distantDb)], async (servers) => {
        const [near = 0, distant = 0] = await rates(...servers.map(({ url }): [string, Load] => [url, lookUps]));
        row('PostgreSQL 2 ms away, look-ups/s', distant, 'on loopback', near, '');
      }),
    );
  },

  async start() {
    const startOf = (launch: () => Launch) => (): Promise<number> =>
      withServer(launch(), async ({ startMs }) => startMs);
    const [us = 0, them = 0] = await inTurns(
      startOf(() => ours(freshDb())),
      startOf(() => prism(folder)),
    );
    row('Time to first reply, ms', us, 'silent Prism', them, '≤ 0.4');
  },

  async memory() {
    const memoryAfter = (launch: Launch, amounts: number[]): Promise<number[]> =>
      withServer(launch, async ({ url, memory }) => {
        const readings = [];
        for (const amount of amounts) readings.push(await drive(url, lookUp, { amount }).then(memory));
        return readings;
      });
    const [[early = 0, late = 0], [theirs = 0]] = [
      await memoryAfter(ours(freshDb()), [100_000, 400_000]),
      await memoryAfter(prism(folder), [100_000]),
    ];
    row('Memory after 100,000 look-ups, MiB', early, 'silent Prism', theirs, '< 1');
    row('Memory after 500,000, MiB', late, 'after 100,000', early, 'flat');
  },

  async watch() {
    await withServer(withBookings(10_000), (pms) =>
      withServer(watch(pms.url), (watched) =>
        withServer(bareProxy(pms.url), async (bare) => {
          const { 'by code': lookUps, payments } = loadsFor(10_000);
          const calls = lookUps.calls.flatMap((call, index) => [
            call,
            ...(index % 4 ? [] : payments.calls.slice(index, index + 1)),
          ]);
          const mixed = { calls, expect: '"returnCode":0' };
          const early = await drive(watched.url, mixed, { amount: 50_000 }).then(watched.memory);
          const late = await drive(watched.url, mixed, { amount: 150_000 }).then(watched.memory);
          const [us = 0, them = 0] = await rates([watched.url, mixed], [bare.url, mixed]);
          row('Calls/s through watch', us, 'a bare Node proxy', them, '≥ 0.5');
          row('Its memory after 200,000 calls, MiB', late, 'after 50,000', early, 'flat');
        }),
      ),
    );
  },

  async judge() {
    const timeOf = (entries: number): Promise<number> => {
      const file = writeCapture(join(folder, `${entries}.har`), entries);
      return medianOf(3, () => timeCommand(['dist/cli.js', 'judge', file]));
    };
    row('judge on 100,000 entries, ms', await timeOf(100_000), '10,000', await timeOf(10_000), '≤ 12');
  },

  async check() {
    await withServer(ours(freshDb()), async ({ url }) => {
      const check = [
        'dist/cli.js',
        'check',
        url,
        '--api-key',
        'demo',
        '--booking-code',
        'DUE002',
        '--multi-room-code',
        'MULTI3',
      ];
      const newman = [
        'node_modules/newman/bin/newman.js',
        'run',
        'postman/roommatik-pms.postman_collection.json',
        '--env-var',
        `baseUrl=${url}`,
        '--silent',
      ];
      const [us = 0, them = 0] = await inTurns(
        () => timeCommand(check),
        () => timeCommand(newman),
      );
      row('A whole check, ms', us, 'silent Newman', them, '≤ 0.5');
      const deep = await medianOf(3, () => timeCommand([...check, '--deep', '--seed', '1']));
      row('The same with --deep, ms', deep, 'the limit', 20_000, '< 1');
    });
  },
};

try {
  const asked = process.argv.slice(2);
  if (asked.some((name) => !(name in measures)))
    throw new Error(`The measures are ${Object.keys(measures).join(', ')}`);
  console.log(
    `${cpus().length} × ${cpus()[0]?.model}, Node ${process.versions.node}\n\n| Measure | Ours | Against | Ratio | Target |\n|---|---|---|---|---|`,
  );
  for (const [name, measure] of Object.entries(measures))
    if (asked.length === 0 || asked.includes(name)) await measure();
} finally {
  rmSync(folder, { recursive: true, force: true });
}
