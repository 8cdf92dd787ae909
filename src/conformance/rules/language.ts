import type { Entry } from '../ledger/ledger.js';
import { answerOf } from './evidence.js';
import { about, type Court, main } from './rule.js';

const culture = about('6.9', 'selectedCultureName');

export const rules = {
  accepted: culture.must(
    'culture.accepted',
    "The guest's language is accepted.",
    'Answer true, also for a language that the PMS has no texts in.',
    main,
  ),
};

export function judge({ call }: Entry, { findings }: Court): void {
  if (call.name !== 'selectedCultureName' || call.key !== 'right' || call.tag) return;
  // The guide shows only ES, so a PMS may have a list of its own.
  if (call.outcome === 'done' || (call.outcome === 'refused' && call.request.cultureName === 'ES'))
    findings.judge(rules.accepted, call.outcome === 'done', answerOf(call));
}
