import type { Command } from 'commander';
import { invocation } from '../src/setup/invocation.js';

async function showRules(name: string | undefined, { json }: { json?: boolean }): Promise<void> {
  const { ruleList, rulesNamed, moduleOf } = await import('../src/conformance/rules/index.js');
  const rules = name ? rulesNamed(name) : ruleList;
  if (json) {
    const listed = rules.map((rule) => ({
      id: rule.id,
      level: rule.level,
      module: moduleOf(rule),
      section: rule.section,
      text: rule.text,
      fix: rule.fix,
    }));
    console.log(JSON.stringify(listed, null, 2));
    return;
  }
  for (const { id, level, section, text, fix } of rules) {
    console.log(
      name
        ? `${id} (${level}, guide section ${section})\n  ${text}\n  Fix: ${fix}\n`
        : `${id.padEnd(30)}${level.padEnd(8)}${section.padEnd(9)}${text}`,
    );
  }
}

export function addRules(program: Command): void {
  program
    .command('rules')
    .description('list the rules, or explain one')
    .argument('[rule]', 'an id such as payment.recorded, or a topic such as payment')
    .option('--json', 'as JSON')
    .addHelpText('after', `\nExample:\n  ${invocation()} rules payment.recorded`)
    .action(showRules);
}
