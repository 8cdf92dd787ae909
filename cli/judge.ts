import type { Command } from 'commander';
import { addJudgingOptions, type JudgingFlags, judgingFrom } from './judging.js';
import { addReportOptions, openReports, type ReportFlags } from './reports.js';

async function judge(file: string, flags: JudgingFlags & ReportFlags & { url?: string }): Promise<void> {
  const { judgeTraffic } = await import('../src/conformance/traffic/judge-traffic.js');
  const reports = await openReports(flags);
  await reports.write(await judgeTraffic(file, { ...(await judgingFrom(flags)), url: flags.url }));
}

export function addJudge(program: Command): void {
  const command = program
    .command('judge')
    .description("judge a kiosk's traffic from a HAR file")
    .argument('<file>', 'a capture from Fiddler, mitmproxy, Charles or a browser')
    .option('--url <url>', 'the PMS, if the capture has several (default: the one with the most calls)');
  addReportOptions(addJudgingOptions(command))
    .addHelpText(
      'after',
      `
Exit codes: 0 no failure, 1 the PMS fails, 2 the file cannot be judged, 3 no call succeeded.

Example:
  roommatik-pms judge capture.har --html report.html`,
    )
    .action(judge);
}
