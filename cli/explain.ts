import { type Command, InvalidArgumentError } from 'commander';
import { type Day, dayOf, fromWallClock, isDay } from '../contract/dates.js';
import { SetupError } from '../src/setup/errors.js';
import { invocation } from '../src/setup/invocation.js';
import { showSubject } from './rules.js';

interface Flags {
  json?: boolean;
  today?: Day;
}

function dayArgument(text: string): Day {
  if (isDay(text)) return text;
  throw new InvalidArgumentError('It must be a real date in the form yyyyMMdd, such as 20270308.');
}

const localDay = (): Day => dayOf(fromWallClock(Date.now() - new Date().getTimezoneOffset() * 60_000));

async function explain(words: string[], { json, today }: Flags): Promise<void> {
  // A name such as Cancel CheckIn needs no quotes.
  const name = words.join(' ');
  if (/^bookings?$/i.test(name)) {
    const { bookingsPage, exampleBookings } = await import('../src/explain/bookings-page.js');
    const day = today ?? localDay();
    console.log(json ? JSON.stringify(exampleBookings(day), null, 2) : bookingsPage(day));
    return;
  }
  if (today) throw new SetupError('--today works only with `explain bookings`.');
  if (name || json) return showSubject(name, 'operation', json);
  const { operationIndex } = await import('../src/explain/operation-page.js');
  console.log(operationIndex());
}

export function addExplain(program: Command): void {
  program
    .command('explain')
    .description('describe an operation, a rule, or the test bookings')
    .argument('[name...]', 'an operation, a rule id, or "bookings"; without a name, lists the operations')
    .option('--json', 'print the rules or the test bookings as JSON')
    .option('--today <yyyyMMdd>', "the PMS's date, for the test bookings (default: this computer's date)", dayArgument)
    .addHelpText(
      'after',
      `
Examples:
  ${invocation()} explain NewGuest
  ${invocation()} explain payment.recorded
  ${invocation()} explain bookings`,
    )
    .action(explain);
}
