import { verify, wrongAnswer } from './outcome.js';
import type { Rule } from './rule.js';

const accepted: Rule = {
  id: 'culture.accepted',
  level: 'must',
  section: '6.9',
  operation: 'selectedCultureName',
  main: true,
  text: "SelectedCultureName accepts the guest's language.",
  problem: 'SelectedCultureName refused the language ES.',
  impact: 'The kiosk gets an error as soon as a guest chooses a language.',
  harm: 'blocks-guest',
  fix: 'Return true for every language, also if the PMS has no texts in that language.',
  *check({ call }) {
    if (call.name !== 'selectedCultureName' || call.key !== 'right' || call.tag) return;
    // The guide shows only ES, so a PMS may refuse other languages.
    const isRequired = call.request.cultureName === 'ES';
    if (call.outcome === 'done' || (call.outcome === 'refused' && isRequired))
      yield verify(call.outcome === 'done', wrongAnswer(call));
  },
};

export const rules = { accepted };
