import type { Command } from 'commander';
import { invocation } from '../src/setup/invocation.js';
import { printable } from '../src/text/escape.js';
import { linesTo } from '../src/text/lines.js';
import { consoleLink } from './banner.js';
import { curlWordsFrom } from './curl-words.js';
import { addJudgingOptions, type JudgingFlags, judgingFrom } from './judging.js';
import { addListeningOptions, kioskUrls, type ListeningFlags, listeningFrom } from './listening.js';
import { numberFrom, portOption, requireKey, setting, stopRequested } from './options.js';
import { addReportOptions, openReports, type ReportFlags } from './reports.js';
import { addNetworkOptions, type NetworkFlags, networkFrom } from './target.js';

interface Flags extends JudgingFlags, ReportFlags, NetworkFlags, ListeningFlags {
  consolePort: number;
  adminKey?: string;
}

async function watch(url: string, flags: Flags): Promise<void> {
  const [{ startWatch }, { startAnalysisThread }, { selectionOf }, { generateKey }, reports] = await Promise.all([
    import('../src/watch/watch.js'),
    import('../src/watch/start-thread.js'),
    import('../src/conformance/selection.js'),
    import('../src/server/keys.js'),
    openReports(flags),
  ]);
  const adminKey = requireKey('--admin-key', flags.adminKey ?? generateKey());
  const [judging, target, listening] = [await judgingFrom(flags), networkFrom(url, flags), listeningFrom(flags)];
  // Validate the rule ids here, so that a mistyped id is reported before the thread starts.
  await selectionOf(judging);
  const lines = linesTo(reports.screen);
  const stopped = stopRequested();
  const worker = startAnalysisThread({
    ...judging,
    secrets: Object.values(target.headers ?? {}),
    curlWords: curlWordsFrom(url, flags),
    coloured: reports.colours.isColorSupported,
  });
  try {
    const { consolePort } = flags;
    const saver = { needsAllExchanges: !!flags.har, save: reports.save };
    const watching = await startWatch({ target, listening, consolePort, adminKey, worker, print: lines.write, saver });
    reports.say(`Set the kiosk's PMS URL to  ${kioskUrls(watching.url).join('\n                        or  ')}
watch forwards the calls to ${printable(watching.target)}
The page is at              ${consoleLink(watching.consoleUrl, adminKey)}

Each finding is printed once, and then counted. Press Ctrl-C to stop and get the report.
`);
    await stopped;
    const report = await watching.stop();
    lines.flush();
    await reports.write(report);
  } finally {
    await worker.close();
  }
}

export function addWatch(program: Command): void {
  const command = program
    .command('watch')
    .description("forward a kiosk's calls to a PMS, and check each call")
    .argument('<url>', "the PMS's URL: everything before /v2")
    .addOption(portOption(8070).env('ROOMMATIK_WATCH_PORT'))
    .option('--console-port <number>', 'port of the page; 0 picks a free one', numberFrom(0, 65_535), 0)
    .addOption(setting('--admin-key <key>', 'the key that opens the page (default: generated)'));
  addReportOptions(addJudgingOptions(addNetworkOptions(addListeningOptions(command))))
    .addHelpText(
      'after',
      `
Exit codes: 0 no failure, 1 the PMS has a failure, 2 watch could not start, 3 no call succeeded.

Example:
  ${invocation()} watch https://pms.example.com/api --host 0.0.0.0 --port 8070 --html report.html`,
    )
    .action(watch);
}
