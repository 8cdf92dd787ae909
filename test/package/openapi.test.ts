import { existsSync, readFileSync } from 'node:fs';
import { createConfig, lintFromString } from '@redocly/openapi-core';
import { Ajv } from 'ajv';
import { Ajv2020 } from 'ajv/dist/2020.js';
import { expect, test } from 'vitest';
import { operationList } from '../../contract/operations/index.js';
import { returnCodes } from '../../contract/return-codes.js';
import { kioskAt, openHotel } from '../support/hotel.js';
import { start } from '../support/process.js';

const FILE = 'contract/openapi.json';
const FILE_30 = 'contract/openapi-3.0.json';
const PRISM = 'bench/node_modules/@stoplight/prism-cli/dist/index.js';
const document = JSON.parse(readFileSync(FILE, 'utf8'));

test.each([FILE, FILE_30, 'docs/sandbox.openapi.json'])("%s passes Redocly's recommended rules", async (file) => {
  const problems = await lintFromString({
    source: readFileSync(file, 'utf8'),
    config: await createConfig({ extends: ['recommended'] }),
  });
  expect(problems.map(({ message, location }) => `${message} ${location[0].pointer}`)).toEqual([]);
});

test("the examples, and the reference PMS's replies to them, fit the schemas", async () => {
  const ajv = new Ajv2020({ strict: false });
  const fits = ({ schema }, value) =>
    ajv.validate({ ...schema, components: document.components }, value) || ajv.errorsText();
  const hotel = await openHotel();
  for (const { name, path, method, example } of operationList) {
    const { requestBody, responses } = document.paths[path][method.toLowerCase()];
    const contents = [requestBody, responses[200]].flatMap((part) => part?.content['application/json'] ?? []);
    for (const content of contents)
      for (const { value } of Object.values(content.examples)) expect(fits(content, value), name).toBe(true);
    const { status: _status, headers: _headers, ...reply } = await hotel.call(name, example.request);
    // The examples cancel their check-in before they ask for the stay.
    expect([name, reply.returnCode, fits(contents.at(-1), reply)]).toEqual([name, name === 'stay' ? -210 : 0, true]);
  }
});

test('it is served with no key, pointed at its server, and has every return code', async () => {
  const served = await (await fetch(`${(await openHotel({ basePath: '/p' })).url}/openapi.json`)).json();
  expect(served).toEqual({ ...document, servers: [{ url: '.' }] });
  for (const { code } of Object.values(returnCodes))
    expect(served.components.schemas.Refusal.properties.returnCode.description).toContain(`| ${code} |`);
});

const document30 = JSON.parse(readFileSync(FILE_30, 'utf8'));

/** Every object in a JSON value, at any depth. */
const objectsIn = (value) =>
  value && typeof value === 'object' ? [value, ...Object.values(value).flatMap(objectsIn)] : [];

test('both files name every object, and 3.1 has all the names of 3.0', () => {
  for (const file of [document, document30]) {
    const named = Object.values(file.components.schemas);
    const unnamed = objectsIn(file).filter((part) => part.type && part.properties && !named.includes(part));
    expect(unnamed).toEqual([]);
  }
  expect(Object.keys(document.components.schemas)).toEqual(
    expect.arrayContaining(Object.keys(document30.components.schemas)),
  );
});

test('the 3.0 file gives each field one type, with text ids and decimal money', () => {
  const { schemas } = document30.components;
  expect(document30.openapi).toBe('3.0.3');
  expect(JSON.stringify(document30)).not.toMatch(/"(anyOf|oneOf|allOf)"|\\\\/);
  for (const schema of Object.values(schemas))
    for (const [name, { $ref, type, format, description }] of Object.entries(schema.properties)) {
      expect($ref ?? type, name).toBeTypeOf('string');
      if (name.endsWith('Id'))
        expect([name, type, description]).toEqual([name, 'string', expect.stringContaining('as a number')]);
      if (type === 'number') expect(format, name).toBe('decimal');
    }
  expect(schemas.NewGuestReply.properties.result).toEqual({ $ref: '#/components/schemas/NewGuestResult' });
});

test('the examples of the 3.0 file fit its schemas', () => {
  const ajv = new Ajv({ strict: false, validateFormats: false }).addSchema(document30, 'api');
  const contents = objectsIn(document30).filter((part) => part.schema && part.examples);
  expect(contents.length).toBeGreaterThan(operationList.length);
  for (const { schema, examples } of contents)
    for (const { value } of Object.values(examples))
      expect(ajv.validate(`api${schema.$ref}`, value) || ajv.errorsText(), schema.$ref).toBe(true);
});

test('the 3.0 file is served with no key, pointed at its server', async () => {
  const served = await (await fetch(`${(await openHotel({ basePath: '/p' })).url}/openapi-3.0.json`)).json();
  expect(served).toEqual({ ...document30, servers: [{ url: '.' }] });
});

// Prism is one of the benchmark's peers: `npm ci --prefix bench --ignore-scripts` installs it, as CI does.
test.skipIf(!existsSync(PRISM) && !process.env.ROOMMATIK_TEST_ALL)(
  'a Prism mock answers all 24 operations',
  async () => {
    const prism = start(process.execPath, [PRISM, 'mock', FILE, '--port', '0', '--multiprocess=false', '--errors']);
    const [, url] = await prism.printed(/listening on (http:\S+\d)/);
    for (const { name, example } of operationList)
      expect(await kioskAt(url).call(name, example.request), name).toMatchObject({
        status: 200,
        result: example.result,
      });
  },
);
