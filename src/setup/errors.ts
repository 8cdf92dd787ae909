/** A problem that the user must fix before a command can start. The message describes it in one line. */
export class SetupError extends Error {
  override readonly name = 'SetupError';
}

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

/** The `code` of a system or driver error, such as ECONNREFUSED. */
export function codeOf(error: unknown): string {
  return error instanceof Error && 'code' in error ? String(error.code) : '';
}
