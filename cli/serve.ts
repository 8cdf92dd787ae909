import type { Command } from 'commander';
import type { ListenOptions } from '../src/server/listen.js';
import { SetupError } from '../src/setup/errors.js';
import { isLoopback } from '../src/setup/hosts.js';
import { banner } from './banner.js';
import { momentArgument, portOption, readFlagFile, requireKey, setting, stopRequested } from './options.js';

interface Flags {
  port: number;
  host: string;
  db: string;
  hotel?: string;
  apiKey?: string;
  adminKey?: string;
  scenarios: boolean;
  basePath?: string;
  now?: string;
  reset?: boolean;
  tlsCert?: string;
  tlsKey?: string;
  logLevel: string;
}

function tlsFrom({ tlsCert, tlsKey }: Flags): ListenOptions['tls'] {
  if (!tlsCert && !tlsKey) return undefined;
  if (!tlsCert || !tlsKey) throw new SetupError('--tls-cert and --tls-key go together.');
  return { cert: readFlagFile('--tls-cert', tlsCert), key: readFlagFile('--tls-key', tlsKey) };
}

async function serve(flags: Flags): Promise<void> {
  const [{ startSandbox }, { overview }, { generateKey }, { openLog }, { consoleRoutes }] = await Promise.all([
    import('../src/sandbox/start.js'),
    import('../src/sandbox/overview.js'),

    import('../src/server/keys.js'),
    import('../src/server/log.js'),
    import('../src/console/routes.js'),
  ]);
  if (!flags.db) throw new SetupError('--db is empty. Give a file, or :memory: to keep nothing.');
  const apiKey = requireKey('--api-key', flags.apiKey ?? (isLoopback(flags.host) ? 'demo' : generateKey()));
  const adminKey = requireKey('--admin-key', flags.adminKey ?? generateKey());
  const hotel =
    flags.hotel === undefined ? undefined : (await import('../src/hotel/file/read.js')).readSource(flags.hotel);
  const stopped = stopRequested();
  const sandbox = await startSandbox({
    ...flags,
    apiKey,
    adminKey,
    hotel,
    tls: tlsFrom(flags),
    log: openLog(flags.logLevel),
    page: (basePath, connectionFor) => consoleRoutes({ basePath, adminKey, target: null, connectionFor }),
  });
  console.log(
    banner({
      url: sandbox.url,
      apiKey,
      adminKey,
      keyIsOwn: flags.apiKey !== undefined,
      ...(await overview(sandbox.hotels)),
    }),
  );
  await stopped;
  await sandbox.close();
}

export function addServe(program: Command): void {
  program
    .command('serve')
    .description('run the reference PMS')
    .addOption(portOption(8080))
    .addOption(
      setting('--host <address>', 'address to listen on; 0.0.0.0 for a kiosk on the network').default('127.0.0.1'),
    )
    .addOption(setting('--db <location>', 'a SQLite file, :memory: or a postgres:// URL').default('roommatik-pms.db'))
    .addOption(setting('--hotel <file>', 'your own hotel, in YAML or JSON (default: the demo hotel)'))
    .addOption(setting('--api-key <key>', "the kiosk's key (default: demo on loopback, else generated)"))
    .addOption(setting('--admin-key <key>', 'for the control API and the console (default: generated)'))
    .addOption(setting('--no-scenarios', 'refuse failures on demand'))
    .addOption(setting('--base-path <path>', 'a prefix for the paths, such as /pms'))
    .addOption(setting('--now <yyyyMMddTHHmm>', "set the hotel's clock and hold it").argParser(momentArgument))
    .option('--reset', "throw away the hotel's bookings and load its file again")
    .addOption(setting('--tls-cert <file>', 'serve HTTPS with this PEM certificate'))
    .addOption(setting('--tls-key <file>', "the certificate's PEM key"))
    .addOption(
      setting('--log-level <level>', 'of the JSON log on standard error')
        .choices(['trace', 'debug', 'info', 'warn', 'error', 'fatal', 'silent'])
        .default('info'),
    )
    .addHelpText(
      'after',
      `
Examples:
  roommatik-pms serve
  roommatik-pms serve --hotel hotel.yaml --reset
  roommatik-pms serve --db :memory: --now 20270308T0130`,
    )
    .action(serve);
}
