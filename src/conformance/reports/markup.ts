// Builds HTML and XML with escaped values.
import { printable } from '../../text/escape.js';

/** HTML or XML that is already safe. */
export class Markup {
  constructor(readonly text: string) {}
}

type Part = Markup | string | number | false | undefined | Part[];

function render(part: Part): string {
  if (part instanceof Markup) return part.text;
  if (Array.isArray(part)) return part.map(render).join('');
  if (part === false || part === undefined) return '';
  const escaped = (line: string): string =>
    printable(line).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
  return String(part).split('\n').map(escaped).join('\n');
}

/** A template whose values are always escaped, so that what a PMS sent stays text. */
export function markup(strings: TemplateStringsArray, ...parts: Part[]): Markup {
  return new Markup(strings.reduce((text, string, index) => text + render(parts[index - 1]) + string));
}
