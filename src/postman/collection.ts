// Postman's collection format, version 2.1.
import { plain } from '../../contract/fields.js';
import { describeOperation, exampleReplies } from '../../contract/openapi.js';
import { envelopeSchema } from '../../contract/openapi-parts.js';
import { type ModuleName, moduleNames, moduleTitles } from '../../contract/operation.js';
import { type Operation, operations } from '../../contract/operations/index.js';
import { publish } from '../../contract/publish.js';
import { basic } from './basic.js';
import { stay, upselling, walkIn } from './optional.js';
import { getter, lines, OWN, prelude, type Step, settings, test } from './step.js';

/** Each folder's steps, and the variable that says whether the PMS has its module. */
const visit: Record<ModuleName, { steps: Step[]; needs?: string }> = {
  basic: { steps: basic },
  'walk-in': { steps: walkIn, needs: 'hasWalkIn' },
  upselling: { steps: upselling, needs: 'hasUpselling' },
  stay: { steps: stay, needs: 'hasStay' },
};

const NAME = 'PMS API for Roommatik kiosks';

const description = `The 24 operations, as one guest's visit. Run it from top to bottom: ids come from earlier replies, and dates from the PMS's clock. An optional module that the PMS does not have is skipped.

Set \`baseUrl\` (everything before /v2, with no trailing slash), \`apiKey\`, \`bookingCode\` (arrives today, not checked in) and \`multiRoomCode\` (the same with two rooms, or empty). The defaults fit the demo hotel of roommatik-pms.

**What a run changes.** With the Walk-in module, both bookings can be used again. The run creates a walk-in, and uses it for the extras, the extension and the check-out. \`bookingCode\` gets one guest and a payment of 3. At the end, neither booking is checked in. Without the Walk-in module, \`bookingCode\` is charged, extended and checked out, and cannot be used again.

Independent of Roommatik, and not tested against a physical kiosk.`;

const realDates = `const dated = JSON.stringify(result === undefined ? null : result).match(/"\\w*(date|datetime)":"[^"]+"/gi) || [];
  dated.map((pair) => pair.split('"')).forEach(([, name, , value]) => {
    pm.expect(value, name).to.match(/time$/i.test(name) ? /^\\d{8}T([01]\\d|2[0-3])[0-5]\\d$/ : /^\\d{8}$/);
    if (!value.endsWith('00') || value.length > 8) pm.expect(addDays(value, 0), name).to.equal(value.slice(0, 8));
  })`;

function testScript(step: Step, operation: Operation): string {
  const schema = publish(plain(operation.result), {
    limits: false,
    finish: ({ description: _prose, title: _title, ...rest }) => rest,
  });
  const noRoute = '[405, 501].includes(pm.response.code) || (pm.response.code === 404 && body.returnCode !== -1)';
  // A working module does not refuse a read of real data.
  const absent = step.mayRefuse ? noRoute : `${noRoute} || (body.returnCode < 0 && pm.response.code !== 401)`;
  const onSuccess = lines(
    test('it succeeds', 'pm.expect(body.returnCode, body.description).to.equal(0)'),
    step.shapeless
      ? ''
      : test(
          'the result fits the schema',
          `pm.response.to.have.jsonSchema(${JSON.stringify({ properties: { result: schema } })})`,
        ),
    test('dates are real, and in the format', realDates),
    step.after ? `if (body.returnCode === 0) {\n${step.after}\n}` : '',
  );
  const judged = lines(
    test(
      'the reply is an envelope',
      `pm.response.to.have.jsonSchema(${JSON.stringify(envelopeSchema({ maximum: 0 }, {}))})`,
    ),
    step.mayRefuse ? `if (!(body.returnCode < 0 && (${step.mayRefuse}))) {\n${onSuccess}\n}` : onSuccess,
  );
  return lines(
    prelude,
    'let body = {};\ntry { body = pm.response.json() || {}; } catch (notJson) {}\nconst { result } = body;',
    step.detects
      ? `if (${absent}) {\nset({ ${step.detects}: false });\npm.test.skip('the PMS does not offer this');\n} else {\n${judged}\n}`
      : judged,
  );
}

function requestOf(operation: Operation, fields: Record<string, unknown>): object {
  const { method, path } = operation;
  const header = [{ key: 'API-Key', value: '{{apiKey}}' }];
  const url = { raw: `{{baseUrl}}${path}`, host: ['{{baseUrl}}'], path: path.split('/').slice(1) };
  if (method !== 'GET') {
    const raw = JSON.stringify(fields, null, 2).replace(/"<<(\w+)>>"/g, '{{$1}}');
    return {
      method,
      header: [...header, { key: 'Content-Type', value: 'application/json' }],
      url,
      body: { mode: 'raw', raw, options: { raw: { language: 'json' } } },
    };
  }
  const query = Object.entries(fields).map(([key, value]) => ({
    key,
    value: String(value),
    description: plain(operation.request).properties?.[key]?.description,
  }));
  return {
    method,
    header,
    url: {
      ...url,
      raw: url.raw + query.map(({ key, value }, index) => `${index ? '&' : '?'}${key}=${value}`).join(''),
      query,
    },
  };
}

const withOwnNames = (fields: Step['fields'] = {}): Record<string, unknown> =>
  JSON.parse(JSON.stringify(fields).replace(/(?<=\{\{|<<)\w+/g, (name) => (name in settings ? name : OWN + name)));

const script = (listen: string, code: string): object => ({
  listen,
  script: { type: 'text/javascript', exec: code.split('\n').filter(Boolean) },
});

function itemOf(step: Step, needs: string | undefined): object {
  const operation = operations[step.operation];
  const conditions = [
    needs && step.detects !== needs && !step.evenIfAbsent && `get('${needs}') !== false`,
    step.when,
  ].filter(Boolean);
  const skipping = `${getter}\nif (!(${conditions.join(' && ')})) pm.execution.skipRequest();`;
  return {
    name: step.name ?? operation.title,
    event: [
      ...(conditions.length > 0 ? [script('prerequest', skipping)] : []),
      script('test', testScript(step, operation)),
    ],
    request: { ...requestOf(operation, withOwnNames(step.fields)), description: describeOperation(operation) },
    response: Object.entries(exampleReplies(operation)).map(([name, reply]) => ({
      name,
      originalRequest: requestOf(operation, operation.example.request),
      status: 'OK',
      code: 200,
      _postman_previewlanguage: 'json',
      header: [{ key: 'Content-Type', value: 'application/json' }],
      body: JSON.stringify(reply, null, 2),
    })),
  };
}

export function postmanCollection(): object {
  return {
    info: { name: NAME, description, schema: 'https://schema.getpostman.com/json/collection/v2.1.0/collection.json' },
    // A redirect would turn a POST into a GET, and hide the fault.
    protocolProfileBehavior: { followRedirects: false },
    item: moduleNames.map((module) => ({
      name: moduleTitles[module],
      description:
        module === 'basic'
          ? 'Required for every PMS.'
          : 'Optional: skipped if its first request finds no such operation.',
      item: visit[module].steps.map((step) => itemOf(step, visit[module].needs)),
    })),
    variable: Object.entries(settings).map(([key, value]) => ({ key, value })),
  };
}

export function postmanEnvironment(): object {
  const values = Object.entries(settings).map(([key, value]) => ({
    key,
    value,
    type: key === 'apiKey' ? 'secret' : 'default',
    enabled: true,
  }));
  return { name: 'roommatik-pms demo hotel', values, _postman_variable_scope: 'environment' };
}
