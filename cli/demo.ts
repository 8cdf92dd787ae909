import type { Command } from 'commander';
import { invocation } from '../src/setup/invocation.js';
import { momentArgument } from './options.js';
import { addDeepOptions, addReportOptions, checkAndReport, type DeepFlags, type ReportFlags } from './reports.js';

async function demo(flags: ReportFlags & DeepFlags & { now?: string; strict?: boolean }): Promise<void> {
  const [{ startSandbox }, { generateKey }] = await Promise.all([
    import('../src/sandbox/start.js'),
    import('../src/server/keys.js'),
  ]);
  const apiKey = generateKey();

  const sandbox = await startSandbox({ port: 0, db: ':memory:', apiKey, adminKey: generateKey(), now: flags.now });
  try {
    await checkAndReport(
      {
        ...flags,
        url: sandbox.url,
        apiKey,
        direct: true,
        bookingCode: 'DUE002',
        multiRoomCode: 'MULTI3',
        disposableCode: 'FAMILY4',
      },
      flags,
    );
  } finally {
    await sandbox.close();
  }
}

export function addDemo(program: Command): void {
  const command = program
    .command('demo')
    .description('start a temporary hotel and check it')
    .option('--now <yyyyMMddTHHmm>', "set the hotel's clock and stop it", momentArgument)
    .option('--strict', 'fail on warnings');
  addReportOptions(addDeepOptions(command))
    .addHelpText('after', `\nExample:\n  ${invocation()} demo --html report.html`)
    .action(demo);
}
