// Shows findings beside a call: what went wrong, then the values, the impact, the fix and the rule.
import type { JSX } from 'preact';
import type { Result } from '../../../conformance/reports/report.js';

function kindOf({ rule, status }: Result): [tone: string, label: string] {
  if (rule.startsWith('kiosk.')) return ['caution', 'Kiosk error'];
  return status === 'fail' ? ['bad', 'Failure'] : ['caution', 'Warning'];
}

/** `calls` is the number of calls in the visit that showed the finding. */
export function FindingNote({ finding, calls = 1 }: { finding: Result; calls?: number }): JSX.Element {
  const { problem, message, rule, section, path, expected, actual, impact, cause, fix } = finding;
  const [tone, label] = kindOf(finding);
  const details = {
    Expected: expected,
    Actual: path && path !== '$' ? `${actual} at ${path}` : actual,
    Impact: impact,
    Fix: [cause, fix].filter(Boolean).join(' '),
    Rule: `${rule}, guide section ${section}`,
    Seen: calls > 1 && `in ${calls} calls of this visit`,
  };
  return (
    <div class={`finding ${tone}`}>
      <p>
        <b>{label}:</b> {problem ?? message}
      </p>
      <dl>
        {Object.entries(details).map(
          ([name, text]) =>
            text && (
              <div key={name}>
                <dt>{name}</dt>
                <dd>{text}</dd>
              </div>
            ),
        )}
      </dl>
    </div>
  );
}
