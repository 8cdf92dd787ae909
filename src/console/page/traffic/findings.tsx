import type { JSX } from 'preact';
import type { Result } from '../../../conformance/reports/report.js';

const kindOf = ({ rule, status }: Result): [tone: string, words: string] =>
  rule.startsWith('kiosk.')
    ? ['caution', "The kiosk's fault"]
    : status === 'fail'
      ? ['bad', 'Failure']
      : ['caution', 'Warning'];

export function FindingNotes({ findings }: { findings: Result[] }): JSX.Element {
  return (
    <>
      {findings.map((finding, index) => {
        const { rule, operation, section, path, expected, actual, cause } = finding;
        const [tone, words] = kindOf(finding);
        return (
          <p key={index} class={`finding ${tone}`}>
            <b>
              {words}: {rule}
            </b>
            , in {operation}, guide section {section}. Expected {expected}, got {actual}
            {path !== '$' && (
              <>
                {' '}
                at <code>{path}</code>
              </>
            )}
            . {cause}
          </p>
        );
      })}
    </>
  );
}
