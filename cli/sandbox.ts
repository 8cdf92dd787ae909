import type { Command } from 'commander';
import { readable } from '../contract/dates.js';
import { isObject, type JsonObject, parseJson } from '../contract/json.js';
import { messageOf, SetupError } from '../src/setup/errors.js';
import { invocation } from '../src/setup/invocation.js';
import { counted, printable } from '../src/text/escape.js';
import { momentArgument, numberFrom, requireKey, setting } from './options.js';

interface Server {
  url: string;
  adminKey?: string;
  hotel?: string;
}

async function control<Result>(
  { url, adminKey, hotel }: Server,
  method: string,
  path: string,
  body?: JsonObject,
): Promise<Result> {
  const headers = { 'Admin-Key': requireKey('--admin-key', adminKey) };
  const address = `${url.replace(/\/+$/, '')}/sandbox${path}${hotel ? `?hotel=${encodeURIComponent(hotel)}` : ''}`;
  const response = await fetch(address, {
    method,
    headers,
    body: body && JSON.stringify(body),
    redirect: 'manual',
  }).catch((error: Error) => {
    throw new SetupError(`Cannot reach the server at ${url}: ${messageOf(error.cause ?? error)}`);
  });
  const reply = parseJson(await response.text());
  if (!isObject(reply))
    throw new SetupError(`${url} is not a roommatik-pms server: it answers HTTP ${response.status} with no JSON.`);
  if (!response.ok) throw new SetupError(`${reply.description}.`);
  return reply as Result;
}

const say = (text: string): void => console.log(printable(text));

async function reset(server: Server): Promise<void> {
  const { name, now } = await control<{ name: string; now: string }>(server, 'POST', '/reset');
  say(`${name} is reset, as of ${readable(now)}.`);
}

function parseDuration(text: string): JsonObject {
  const [whole, days, hours, minutes] = /^(?:(\d+)d)?(?:(\d+)h)?(?:(\d+)m)?$/.exec(text) ?? [];
  if (!whole) throw new SetupError(`--advance must be a length such as 90m, 12h or 1d6h, but it is "${text}".`);
  return { days, hours, minutes };
}

async function clock(now: string | undefined, flags: Server & { advance?: string; release?: boolean }): Promise<void> {
  const calls: [string, string, JsonObject?][] = [];
  if (now) calls.push(['PUT', '/clock', { now }]);
  if (flags.advance !== undefined) calls.push(['POST', '/clock/advance', parseDuration(flags.advance)]);
  if (flags.release) calls.push(['DELETE', '/clock']);
  if (calls.length > 1) throw new SetupError('Give only one of a time, --advance and --release.');
  const shown = await control<{ now: string; held: boolean }>(flags, ...(calls[0] ?? ['GET', '/clock']));
  say(`${readable(shown.now)}, ${shown.held ? 'held' : 'running'}`);
}

async function fail(
  scenario: string | undefined,
  flags: Server & { operation?: string; calls: number; delayMs?: number; clear?: boolean },
): Promise<void> {
  const { operation, calls, delayMs } = flags;
  if (!scenario && !flags.clear) {
    const { scenarios } = await control<{ scenarios: { name: string; description: string }[] }>(
      flags,
      'GET',
      '/scenarios',
    );
    for (const { name, description } of scenarios) say(`${name.padEnd(18)}${description}`);
    return;
  }
  if (flags.clear) await control(flags, 'DELETE', '/failures');
  if (scenario) await control(flags, 'POST', '/failures', { scenario, operation, calls, delayMs });
  say(
    scenario
      ? `The PMS will simulate ${scenario} for the next ${counted(calls, 'call')} of ${operation ?? 'any operation'}.`
      : 'The PMS simulates no failure.',
  );
}

export function addSandbox(program: Command): void {
  const sandbox = program
    .command('sandbox')
    .description('reset a running reference PMS, move its clock, or simulate a failure')
    .addHelpText(
      'after',
      `
Examples, with the admin key in ROOMMATIK_ADMIN_KEY:
  ${invocation()} sandbox reset
  ${invocation()} sandbox clock --advance 12h
  ${invocation()} sandbox fail lost-reply --operation AddPayment`,
    );
  const command = (name: string, description: string): Command =>
    sandbox
      .command(name)
      .description(description)
      .addOption(
        setting('--url <url>', 'the URL of the server').env('ROOMMATIK_SANDBOX_URL').default('http://127.0.0.1:8080'),
      )
      .addOption(setting('--admin-key <key>', 'the admin key that the server prints at start-up'))
      .option('--hotel <id>', 'default: the first hotel');

  command('reset', "load the hotel's file again").action(reset);
  command('clock', "show the hotel's clock, or set and stop it")
    .argument('[yyyyMMddTHHmm]', 'the new time', momentArgument)
    .option('--advance <length>', 'move the clock forward, for example by 90m, 12h or 1d6h')
    .option('--release', 'go back to the real time')
    .action(clock);
  command('fail', 'make the next calls fail, or list the scenarios')
    .argument('[scenario]', 'the kind of failure, such as lost-reply')
    .option('--operation <name>', 'such as AddPayment (default: any)')
    .option('--calls <number>', 'how many calls fail', numberFrom(1, 1_000_000), 1)
    .option('--delay-ms <number>', 'the delay of the slow and timeout scenarios', numberFrom(0, 120_000))
    .option('--clear', 'cancel all simulated failures')
    .action(fail);
}
