// Parsers for the flags that several commands share.
import { readFileSync } from 'node:fs';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { isMoment, type Moment } from '../contract/dates.js';
import { messageOf, SetupError } from '../src/setup/errors.js';

/** A flag that may also come from ROOMMATIK_<NAME>. */
export function setting(flags: string, description: string): Option {
  const option = new Option(flags, description);
  return option.env(`ROOMMATIK_${option.name().replaceAll('-', '_').toUpperCase()}`);
}

/** Commander treats any value in the environment variable of a boolean flag as true. */
export function readSwitches({ options }: Command): void {
  for (const { envVar = '' } of options.filter(({ required, optional }) => !required && !optional)) {
    const value = process.env[envVar]?.trim() ?? 'true';
    if (/^(false|0|no|off|)$/i.test(value)) delete process.env[envVar];
    else if (!/^(true|1|yes|on)$/i.test(value)) throw new SetupError(`${envVar} must be true or false.`);
  }
}

export function numberFrom(least: number, most: number, whole = true): (text: string) => number {
  return (text) => {
    const value = Number(text);
    if (text.trim() && value >= least && value <= most && (!whole || Number.isInteger(value))) return value;
    throw new InvalidArgumentError(`It must be a ${whole ? 'whole ' : ''}number from ${least} to ${most}.`);
  };
}

export const commaList = (text: string, earlier: string[] = []): string[] => [
  ...earlier,
  ...text
    .split(',')
    .map((item) => item.trim())
    .filter(Boolean),
];

export const portOption = (port: number): Option =>
  setting('--port <number>', 'port to listen on; 0 picks a free one').argParser(numberFrom(0, 65_535)).default(port);

export function momentArgument(text: string): Moment {
  if (isMoment(text)) return text;
  throw new InvalidArgumentError('It must be a real date and time in the form yyyyMMddTHHmm, such as 20270308T1645.');
}

/** Checked here and not by commander, whose message would repeat the key. */
export function requireKey(flag: string, key: string | undefined): string {
  if (!key) throw new SetupError(`${flag} is missing or empty.`);
  if (!/^[!-~]([ -~]{0,4094}[!-~])?$/.test(key))
    throw new SetupError(`${flag} is sent in a header, so it must be printable ASCII with no space at either end.`);
  return key;
}

export function readFlagFile(flag: string, path: string): Buffer {
  try {
    return readFileSync(path);
  } catch (error) {
    throw new SetupError(`Cannot read the file of ${flag}: ${messageOf(error)}`);
  }
}

/** Resolves at the first Ctrl-C or SIGTERM, or when the terminal closes. */
export function stopRequested(): Promise<void> {
  // The listeners stay, so that a second signal does not interrupt the clean-up.
  return new Promise((resolve) => {
    for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => resolve());
  });
}
