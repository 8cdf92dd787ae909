// Files of settings for `check`: --config and --known-failures.
import type { Command } from 'commander';
import { isObject, parseJson } from '../contract/json.js';
import { messageOf, SetupError } from '../src/setup/errors.js';
import { readFlagFile } from './options.js';

async function readText(flag: string, path: string): Promise<string> {
  const { decodeText, withoutComments } = await import('../src/text/decode.js');
  const text = decodeText(readFlagFile(flag, path), path);
  const json = withoutComments(text);
  return json && parseJson(json) !== undefined ? json : text;
}

/** Sets the flags that are not on the command line or in the environment. Returns the file's `url`. */
export async function applyConfig(command: Command, path: string): Promise<string | undefined> {
  const [text, { default: yaml }] = await Promise.all([readText('--config', path), import('yaml')]);
  let settings: unknown;
  try {
    // Values are read as text, so the code 007 keeps its zeros. The parser's message is hidden, because it can quote the key.
    settings = yaml.parse(text, { schema: 'failsafe', customTags: ['null'] });
  } catch (error) {
    throw new SetupError(`${path} is not YAML or JSON: ${messageOf(error).split('\n')[0]}`);
  }
  if (!isObject(settings)) throw new SetupError(`${path} must be a mapping from flag names to values.`);
  const { url, ...flags } = settings;
  for (const [key, value] of Object.entries(flags)) {
    const option = command.options.find((each) => [each.name(), each.attributeName()].includes(key));
    if (!option || key === 'config') throw new SetupError(`${path}: "${key}" is not a flag of check.`);
    const name = option.attributeName();
    if (value === null || ['cli', 'env'].includes(command.getOptionValueSource(name) ?? '')) continue;
    try {
      const items = [value].flat();
      if (items.some((item) => typeof item !== 'string')) throw new Error('It must be a value or a list of values.');
      if (option.isBoolean() && !/^(true|false)$/.test(String(value))) throw new Error('It must be true or false.');
      const parsed = option.isBoolean()
        ? value === 'true'
        : items.reduce((earlier, item) => option.parseArg?.(String(item), earlier) ?? item, undefined);
      command.setOptionValueWithSource(name, parsed, 'config');
    } catch (error) {
      throw new SetupError(`${path}: "${key}" is wrong. ${messageOf(error)}`);
    }
  }
  return typeof url === 'string' ? url : undefined;
}

/** One entry on each line, with # comments. A YAML or JSON list also works. */
export async function readKnownFailures(path: string): Promise<string[]> {
  const text = await readText('--known-failures', path);
  const json = parseJson(text);
  if (Array.isArray(json)) return json.map(String);
  return text
    .split('\n')
    .map((line) => line.replace(/#.*|^\s*- /g, '').trim())
    .filter(Boolean);
}
