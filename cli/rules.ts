import type { Command } from 'commander';
import type { Preferred, Subject } from '../src/explain/subject.js';
import { invocation } from '../src/setup/invocation.js';

/** Prints the operation or the rules that have this name. Without a name, it lists all rules. */
export async function showSubject(name: string | undefined, preferred: Preferred, json = false): Promise<void> {
  const { ruleList, moduleOf } = await import('../src/conformance/rules/index.js');
  const { subjectNamed } = await import('../src/explain/subject.js');
  const { operation, rules }: Subject = name ? subjectNamed(name, preferred) : { rules: ruleList };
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
  if (operation) {
    const { operationPage } = await import('../src/explain/operation-page.js');
    console.log(operationPage(operation));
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
    .argument('[rule]', 'an id such as payment.recorded, a topic such as payment, or an operation such as NewGuest')
    .option('--json', 'as JSON')
    .addHelpText('after', `\nExample:\n  ${invocation()} rules payment.recorded`)
    .action((name: string | undefined, { json }: { json?: boolean }) => showSubject(name, 'topic', json));
}
