// Plain-text layout for the pages of `explain`.
const WIDTH = 120;

/** Breaks text between words. The lines after the first start under the end of `prefix`. */
export function wrapped(text: string, prefix = ''): string {
  const room = Math.max(WIDTH - prefix.length, 40);
  const lines = text.match(new RegExp(`\\S.{0,${room - 1}}(?= |$)|\\S+`, 'g')) ?? [];
  return (prefix + lines.join(`\n${' '.repeat(prefix.length)}`)).trimEnd();
}

export const paragraph = (text: string): string => wrapped(text, '  ');

/** Aligns the columns. Only the last column wraps. */
export function table(rows: string[][]): string {
  const widthOf = (column: number): number => Math.max(...rows.map((row) => row[column]?.length ?? 0)) + 2;
  return rows
    .map((row) => {
      const cells = row.slice(0, -1).map((cell, column) => cell.padEnd(widthOf(column)));
      return wrapped(row.at(-1) ?? '', `  ${cells.join('')}`);
    })
    .join('\n');
}

/** Never wraps, so the user can copy the text. */
export const verbatim = (text: string): string => text.replace(/^(?=.)/gm, '  ');

export const section = (heading: string, ...parts: (string | false | undefined)[]): string =>
  `${heading}\n${parts.filter(Boolean).join('\n\n')}`;
