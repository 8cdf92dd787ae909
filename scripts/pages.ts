// The pages in docs/ that are tables of what the code declares.
import { limits } from '../contract/limits.js';
import { moduleNames, moduleTitles } from '../contract/operation.js';
import { returnCodes } from '../contract/return-codes.js';
import { moduleOf, ruleList } from '../src/conformance/rules/index.js';
import { statements } from './coverage.js';

const page = (title: string, ...blocks: string[]): string =>
  `<!-- Written by \`npm run generate\`. -->\n\n${[`# ${title}`, ...blocks].join('\n\n')}\n`;

const table = (heads: string[], rows: (string | number)[][]): string =>
  [heads, heads.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');

export function rulesPage(): string {
  const sections = (['all', ...moduleNames] as const).flatMap((module) => [
    `## ${module === 'all' ? 'Every operation' : moduleTitles[module]}`,
    table(
      ['Rule', 'Level', 'Guide', 'Requirement'],
      ruleList
        .filter((rule) => moduleOf(rule) === module)
        .map(({ id, level, main, section, text }) => [`\`${id}\``, main ? `${level}, main` : level, section, text]),
    ),
  ]);
  return page(
    'Rules',
    'A **must** rule is something that the guide states, and breaking it fails the check. A **should** rule is implied, or is [our reading](readings.md), and breaking it is a warning. If a **main** rule could not run, its module is incomplete. `roommatik-pms rules ID` also says how to fix one.',
    ...sections,
  );
}

export function coveragePage(): string {
  const rows = statements.map(([section, says, covered]) => [
    section,
    says,
    typeof covered === 'string' ? `*Not testable.* ${covered}` : covered.map((id) => `\`${id}\``).join(', '),
  ]);
  return page(
    'The guide, statement by statement',
    'What each section says, in our words, and the [rules](rules.md) that check it.',
    table(['Section', 'Statement', 'Rules'], rows),
  );
}

export function returnCodesPage(): string {
  const number = (value: number): string => value.toLocaleString('en');
  return page(
    'Return codes and limits',
    "Every reply of the reference PMS is an envelope. A hotel's refusal is HTTP 200 with a negative `returnCode`; a protocol error has its own HTTP status. A refused request writes nothing. The guide defines only -1, -2 and -3, so the checker requires no other code. The name is what an [adapter](adapter.md) passes to `Refusal`.",
    table(
      ['Code', 'HTTP', 'Name', 'Meaning'],
      Object.entries(returnCodes).map(([name, { code, status, meaning }]) => [code, status, `\`${name}\``, meaning]),
    ),
    '## Limits',
    table(
      ['In one request', 'At most'],
      [
        ['Body', `${limits.bodyBytes / 1024} KiB`],
        ['URL and headers', "16 KiB, Node's default"],
        ['Time to send it', `${limits.requestSeconds} seconds`],
        ['Nesting', `${limits.nesting} levels`],
        ['Items in a list', limits.listItems],
        ['Characters in a text', `${limits.textLength}; an e-mail 320; notes ${number(limits.notesLength)}`],
        ['Nights in a stay', limits.nights],
        ['Adults, and children', `${limits.partySize} each`],
        ['Units of an extra', number(limits.units)],
        ['An amount', `${number(limits.amount)}, with no more decimals than its currency`],
      ],
    ),
    'Text must be valid UTF-8 with no NUL.',
  );
}
