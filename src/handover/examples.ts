// Chooses the PMS's own replies that the Postman collection shows as examples.
import type { Operation } from '../../contract/operations/index.js';
import { type Call, isValidRequest } from '../conformance/ledger/call.js';

function exampleName({ outcome, returnCode, result, request }: Call, operation: Operation): string | undefined {
  if (outcome === 'refused') return `Refusal, returnCode ${returnCode}`;
  if (outcome !== 'done') return undefined;
  if (operation.emptyResult && !result) return 'Nothing found';
  const fields = operation.needsOneOf?.find((names) => names.every((name) => name in request));
  return fields ? `Success, by ${fields.join(' and ')}` : 'Success';
}

/** One call for each kind of reply, by the example's name. Successes come first. */
export function examplesOf(operation: Operation, allCalls: Call[]): Map<string, Call> {
  const calls = allCalls.filter(
    ({ name, key, exchange }) => name === operation.name && key === 'right' && exchange.reply,
  );
  // A success for a request that is wrong on purpose does not show how to call the operation.
  const successes = calls.filter((call) => call.outcome === 'done' && isValidRequest(call));
  const others = calls.filter(({ outcome, result }) => outcome === 'refused' || (operation.emptyResult && !result));
  const examples = new Map<string, Call>();
  for (const call of [...successes.filter(({ tag }) => !tag), ...successes, ...others]) {
    const name = exampleName(call, operation);
    if (name && !examples.has(name)) examples.set(name, call);
  }
  // An operation that only fails shows its failure.
  const [first] = calls;
  return examples.size === 0 && first ? new Map([['Failure', first]]) : examples;
}
