import type { Writable } from 'node:stream';

const MAX_WAITING = 4 * 1024 * 1024;
const BATCH = 16 * 1024;

export interface Lines {
  write(line: string): void;
  flush(): void;
}

/** Writes in batches, and drops lines that nobody reads. Output must not block a server or fill its memory. */
export function linesTo(stream: Writable): Lines {
  let batch = '';
  let timer: NodeJS.Timeout | undefined;
  const flush = (): void => {
    clearTimeout(timer);
    if (batch && stream.writable && stream.writableLength < MAX_WAITING) stream.write(batch);
    [batch, timer] = ['', undefined];
  };
  return {
    write(line) {
      batch += line;
      if (batch.length >= BATCH) flush();
      else timer ??= setTimeout(flush, 20);
    },
    flush,
  };
}
