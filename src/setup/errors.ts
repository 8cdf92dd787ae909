/** Something that the user must put right before a command can start. The message says what, in one line. */
export class SetupError extends Error {
  override readonly name = 'SetupError';
}

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

/** The `code` of a system or driver error, such as ECONNREFUSED. */
export function codeOf(error: unknown): string {
  return error instanceof Error && 'code' in error ? String(error.code) : '';
}
