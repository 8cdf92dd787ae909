// `list` prints each example body with the name of its class. `compare FILE` checks what the models wrote back.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';

/** Every request body and reply in an OpenAPI file. The query of a GET has no class. */
function examplesIn(file) {
  const { paths, components } = JSON.parse(readFileSync(new URL(`../../contract/${file}`, import.meta.url), 'utf8'));
  const operations = Object.values(paths).flatMap(Object.values);
  assert.equal(operations.length, 24);
  const messages = operations.flatMap(({ requestBody, responses }) => [requestBody ?? [], responses[200]].flat());
  return [...messages, ...Object.values(components.responses)].flatMap(({ content }) => {
    const { schema, examples } = content['application/json'];
    return Object.values(examples).map(({ value }) => ({ model: schema.$ref.split('/').at(-1), value }));
  });
}

/** A null field and an absent field mean the same, except in the envelope. */
const withoutNulls = (message) =>
  JSON.parse(JSON.stringify(message), function (key, value) {
    return value === null && !('returnCode' in this) && key !== '' ? undefined : value;
  });

// The 3.1 file has the same examples as a kiosk sends them, with numbers for some ids. Both must give the 3.0 form.
const typed = examplesIn('openapi-3.0.json');
const inputs = [...typed, ...examplesIn('openapi.json')];
const [command, file] = process.argv.slice(2);

if (command === 'list') {
  for (const { model, value } of inputs) console.log(`${model}\t${JSON.stringify(value)}`);
} else {
  const written = readFileSync(file, 'utf8').trimEnd().split('\n');
  assert.equal(written.length, inputs.length);
  for (const [index, { model, value }] of [...typed, ...typed].entries())
    assert.deepEqual({ [model]: withoutNulls(JSON.parse(written[index])) }, { [model]: withoutNulls(value) });
  console.log(`${file}: ${typed.length} examples, each in two forms, came back with nothing lost.`);
}
