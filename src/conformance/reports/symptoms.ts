import type { Finding, Symptom } from '../diagnosis/finding.js';

/** The finding's own violations, and then its consequences. */
export const symptomsOf = (finding: Finding): Symptom[] => [finding, ...finding.consequences];
