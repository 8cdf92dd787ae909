// Finds the faults of the kiosk. If a request does not follow the guide, the PMS's reply to it is not checked.

import { cutShort } from '../../../contract/json.js';
import { type Operation, operations } from '../../../contract/operations/index.js';
import { sizeOf } from '../../transcript/exchange.js';
import { gistOf } from '../../transcript/gist.js';
import type { Analyzer } from '../analyzer.js';
import type { Finding, Occurrence } from '../diagnosis/finding.js';
import type { Recorded } from '../ledger/call.js';
import { Recent } from '../ledger/recent.js';
import type { Evidence } from '../rules/outcome.js';
import type { Rule } from '../rules/rule.js';
import { checkRequest } from './request-format.js';

export const rules = {
  http: {
    id: 'kiosk.http',
    level: 'must',
    section: '3',
    text: 'A request is valid HTTP/1.1, and its headers say exactly where its body ends.',
    problem: 'The kiosk sent an invalid HTTP request, and watch rejected it.',
    impact: 'A web server can refuse the request, or read a part of it as another request.',
    harm: 'blocks-guest',
    fix: 'Send this finding to Roommatik. If a gateway is between the kiosk and watch, check the gateway first.',
  },
  key: {
    id: 'kiosk.key',
    level: 'must',
    section: '2',
    text: 'A request has an API-Key that the PMS accepts.',
    problem: 'The kiosk sent {operation} without a valid API-Key.',
    impact: 'The PMS refuses the requests of the kiosk.',
    harm: 'blocks-guest',
    fix: "Set the PMS's key in the kiosk.",
  },
  path: {
    id: 'kiosk.path',
    level: 'must',
    section: '6-9',
    text: 'A request under /v2 uses the path and method of one of the 24 operations.',
    problem: 'The kiosk used a path or method that is not in the guide.',
    impact: 'The PMS cannot answer the request.',
    harm: 'blocks-guest',
    fix: "Check the kiosk's version. Check that the URL in the kiosk ends before /v2.",
  },
  request: {
    id: 'kiosk.request',
    level: 'must',
    section: '6-9',
    text: 'A request has the fields of its operation, with the names, types, date formats and codes of the guide.',
    problem: 'The kiosk sent {operation} with an invalid field.',
    impact: 'The PMS can refuse the request, or store a wrong value.',
    harm: 'wrong-data',
    fix: 'Send this finding to Roommatik.',
  },
} satisfies Record<string, Rule>;

type KioskViolation = { rule: Rule } & Pick<Evidence, 'expected' | 'actual' | 'path' | 'problem' | 'variant'>;

/** A kiosk can send any number of different paths, and each is a finding. */
const MOST_FINDINGS = 1000;

const isKeyRefused = ({ reply }: Recorded): boolean => reply?.status === 401 || reply?.status === 403;

function checkHttp({ invalidHttp }: Recorded): KioskViolation | undefined {
  if (!invalidHttp) return undefined;
  const { action, reason } = invalidHttp;
  const repaired = 'The kiosk sent a URL with a space. watch sent %20 instead, so the request may fail without watch.';
  const problem = action === 'repaired' ? repaired : rules.http.problem;
  return { rule: rules.http, problem, expected: 'a valid HTTP request', actual: reason, variant: reason };
}

function findingOf(exchange: Recorded, violation: KioskViolation): Finding {
  const { rule, expected, actual, path, problem = rule.problem, variant = '' } = violation;
  const { operation } = exchange;
  const names = operation ? [operation] : [];
  return {
    key: `${rule.id} ${variant}`,
    rule,
    level: rule.level,
    problem: operation ? problem.replace('{operation}', operations[operation].title) : problem,
    fix: rule.fix,
    exchange,
    path,
    expected,
    actual,
    count: 1,
    seenIn: names,
    operations: names,
    certainty: 'confirmed',
    experiments: [],
    consequences: [],
    rooms: [],
    raced: false,
    reachedOtherBooking: false,
  };
}

/** The bodies that the findings keep as evidence. */
const MOST_CHARACTERS = 16 * 1024 * 1024;

export class RequestScreen {
  private readonly found = new Map<string, Finding>();
  private characters = 0;
  private readonly acceptedKeys = new Recent<string, true>(100);

  constructor(private readonly analyzer: Pick<Analyzer, 'reader'>) {}

  /** Checks the request of an exchange. If the request is wrong, this changes the exchange's `key` or `tag`. */
  screen(exchange: Recorded): Occurrence[] {
    const { operation, request } = exchange;
    const invalidHttp = checkHttp(exchange);
    if (!operation && invalidHttp) return [this.record(exchange, invalidHttp)];
    if (!operation) {
      const actual = `${request.method} ${new URL(request.url).pathname}`;
      const expected = 'the method and path of an operation';
      return [this.record(exchange, { rule: rules.path, expected, actual, variant: cutShort(actual, 80) })];
    }
    return [invalidHttp, this.checkKey(exchange), this.checkFields(operations[operation], exchange)].flatMap(
      (violation) => (violation ? this.record(exchange, violation) : []),
    );
  }

  findings(): Finding[] {
    return [...this.found.values()];
  }

  private checkKey(exchange: Recorded): KioskViolation | undefined {
    const expected = 'a key that the PMS accepts';
    if (exchange.key === 'none') return { rule: rules.key, expected, actual: 'none' };
    if (exchange.key === 'right' && this.mayBeWrongKey(exchange)) exchange.key = 'wrong';
    if (!isKeyRefused(exchange)) return undefined;
    return { rule: rules.key, expected, actual: `one that gets HTTP ${exchange.reply?.status}` };
  }

  /** A PMS may refuse a key with an ordinary error. Until it has accepted a key, any refusal may be about the key. */
  private mayBeWrongKey(exchange: Recorded): boolean {
    const { request, reply } = exchange;
    const key = request.headers['API-Key'] ?? '';
    if (isKeyRefused(exchange)) return true;
    if (!reply || this.acceptedKeys.has(key)) return false;
    const { returnCode = 0 } = gistOf(exchange);
    if (returnCode < 0 && reply.status < 500) return true;
    if (reply.status < 300) this.acceptedKeys.set(key, true);
    return false;
  }

  private checkFields(operation: Operation, exchange: Recorded): KioskViolation | undefined {
    if (exchange.tag) return undefined;
    const { isValid, defect, wrongValues } = checkRequest(operation, exchange);
    for (const [field, value] of wrongValues) this.analyzer.reader.rememberWrongKioskValue(field, value);
    if (!isValid) exchange.tag = { kind: 'unjudged', what: 'invalid-request' };
    return defect && { rule: rules.request, ...defect };
  }

  private record(exchange: Recorded, violation: KioskViolation): Occurrence {
    const finding = findingOf(exchange, violation);
    const earlier = this.found.get(finding.key);
    const fits = this.characters < MOST_CHARACTERS || this.findings().every(({ rule }) => rule !== finding.rule);
    const isFirst = !earlier && this.found.size < MOST_FINDINGS && fits;
    if (isFirst) {
      this.found.set(finding.key, finding);
      this.characters += sizeOf(exchange);
    }
    if (earlier) {
      const names = [...new Set([...earlier.operations, ...finding.operations])];
      this.found.set(finding.key, { ...earlier, count: earlier.count + 1, seenIn: names, operations: names });
    }
    return { finding, isFirst };
  }
}
