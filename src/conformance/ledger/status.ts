export type State = 'due' | 'in' | 'out';

/** In lower case, with no spaces, hyphens or underscores. */
const KNOWN_STATUSES: Record<State, string[]> = {
  due: ['confirmed', 'reserved', 'confirmada', 'confirmado', 'reservada', 'reservado'],
  in: ['checkin', 'checkedin', 'inhouse', 'dueout'],
  out: ['checkout', 'checkedout', 'departed', 'cancel', 'cancelled', 'canceled', 'cancelada', 'cancelado', 'noshow'],
};
const stateByStatus = new Map(
  (['due', 'in', 'out'] as const).flatMap((state) => KNOWN_STATUSES[state].map((status) => [status, state] as const)),
);

/** A status is free text. Only a whole status that equals a known value has a meaning of its own. */
export const stateSaidBy = (status: string | undefined = ''): State | undefined =>
  stateByStatus.get(status.toLowerCase().replace(/[\s_.-]/g, ''));
