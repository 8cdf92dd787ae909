import type { Command } from 'commander';
import { invocation } from '../src/setup/invocation.js';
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
    .description("check a kiosk's recorded traffic in a HAR file")
    .argument('<file>', 'a HAR file from Fiddler, mitmproxy, Charles or a browser')
    .option(
      '--url <url>',
      'the URL of the PMS, if the file has calls to several (default: the URL with the most calls)',
    );
  addReportOptions(addJudgingOptions(command))
    .addHelpText(
      'after',
      `
Exit codes: 0 no failure, 1 the PMS has a failure, 2 the file cannot be used, 3 no call succeeded.

Example:
  ${invocation()} judge capture.har --html report.html`,
    )
    .action(judge);
}
