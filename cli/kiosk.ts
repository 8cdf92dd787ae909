import type { Command } from 'commander';
import { invocation } from '../src/setup/invocation.js';
import { printable } from '../src/text/escape.js';
import { consoleLink } from './banner.js';
import { portOption, requireKey, setting, stopRequested } from './options.js';
import { addTargetOptions, connectionFrom, type TargetFlags } from './target.js';

async function kiosk(
  url: string,
  flags: TargetFlags & { port: number; host: string; adminKey?: string },
): Promise<void> {
  const [{ consoleRoutes }, { Connection }, { listen }, { kioskOpenApi }, { generateKey }, { Refusal }] =
    await Promise.all([
      import('../src/console/routes.js'),
      import('../src/kiosk/connection.js'),
      import('../src/server/listen.js'),
      import('../src/server/documents.js'),
      import('../src/server/keys.js'),
      import('../contract/refusal.js'),
    ]);
  const connection = connectionFrom(url, flags);
  // Create a connection now, so that a bad URL or certificate is reported at startup.
  const { baseUrl: target } = new Connection(connection);
  const adminKey = requireKey('--admin-key', flags.adminKey ?? generateKey());
  const stopped = stopRequested();
  const server = await listen({ port: flags.port, host: flags.host }, async () => [
    consoleRoutes({ basePath: '', adminKey, target, connectionFor: async () => connection }),
    kioskOpenApi(''),
    () => Promise.reject(new Refusal('notFound', 'The kiosk is at /console/')),
  ]);
  console.log(
    `A virtual kiosk for ${printable(target)}. It changes real data in that PMS, so use a test booking.\n\n  ${consoleLink(server.origin, adminKey)}\n`,
  );
  await stopped;
  await server.close();
}

export function addKiosk(program: Command): void {
  const command = program
    .command('kiosk')
    .description('test a PMS by hand with a virtual kiosk in the browser')
    .argument('<url>', "the PMS's URL: everything before /v2")
    .addOption(portOption(8090).env('ROOMMATIK_KIOSK_PORT'))
    .option('--host <address>', 'address to listen on', '127.0.0.1')
    .addOption(setting('--admin-key <key>', 'the key that opens the page (default: generated)'));
  addTargetOptions(command)
    .addHelpText('after', `\nExample:\n  ${invocation()} kiosk http://127.0.0.1:8080 --api-key demo`)
    .action(kiosk);
}
