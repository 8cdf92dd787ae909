import type { Command } from 'commander';
import { SetupError } from '../src/setup/errors.js';
import { isLoopback } from '../src/setup/hosts.js';
import { invocation } from '../src/setup/invocation.js';
import { banner } from './banner.js';
import { addListeningOptions, type ListeningFlags, listeningFrom } from './listening.js';
import { momentArgument, portOption, requireKey, setting, stopRequested } from './options.js';

interface Flags extends ListeningFlags {
  db: string;
  hotel?: string;
  apiKey?: string;
  adminKey?: string;
  scenarios: boolean;
  basePath?: string;
  now?: string;
  reset?: boolean;
  logLevel: string;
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
    ...listeningFrom(flags),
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
  // If nobody reads the log, unwritten lines would stop the process from exiting.
  setTimeout(() => process.exit(), 1000).unref();
}

export function addServe(program: Command): void {
  addListeningOptions(program.command('serve').description('run the reference PMS').addOption(portOption(8080)))
    .addOption(setting('--db <location>', 'a SQLite file, :memory: or a postgres:// URL').default('roommatik-pms.db'))
    .addOption(setting('--hotel <file>', 'your own hotel, in YAML or JSON (default: the demo hotel)'))
    .addOption(setting('--api-key <key>', "the kiosk's key (default: demo on loopback, else generated)"))
    .addOption(setting('--admin-key <key>', 'the key for the control API and the console (default: generated)'))
    .addOption(setting('--no-scenarios', 'turn off simulated failures'))
    .addOption(setting('--base-path <path>', 'a prefix for the paths, such as /pms'))
    .addOption(setting('--now <yyyyMMddTHHmm>', "set the hotel's clock and stop it").argParser(momentArgument))
    .option('--reset', "delete the hotel's bookings and load its file again")
    .addOption(
      setting('--log-level <level>', 'the level of the JSON log on standard error')
        .choices(['trace', 'debug', 'info', 'warn', 'error', 'fatal', 'silent'])
        .default('info'),
    )
    .addHelpText(
      'after',
      `
Examples:
  ${invocation()} serve
  ${invocation()} serve --hotel hotel.yaml --reset
  ${invocation()} serve --db :memory: --now 20270308T0130`,
    )
    .action(serve);
}
