// The outcome of a check. Its JSON form is public: fields are added, never renamed or removed.
import { type Static, type TArray, type TOptional, type TString, type TUnsafe, Type } from '@sinclair/typebox';
import type { Recorded } from '../ledger/call.js';
import { harms } from '../rules/rule.js';

const oneOf = <const T extends string>(values: T[], description: string): TUnsafe<T> =>
  Type.Unsafe<T>({ type: 'string', enum: values, description });
const text = (description: string): TString => Type.String({ description });
const maybe = (description: string): TOptional<TString> => Type.Optional(text(description));
const texts = (description: string): TArray<TString> => Type.Array(Type.String(), { description });

const Certainty = oneOf(
  ['confirmed', 'likely', 'undecided'],
  'likely: only one read missed the write, so it may only be late. undecided: the operations disagree, and nothing shows which one is wrong.',
);

const Consequence = Type.Object({
  rule: text('The id of the rule.'),
  operations: texts('The operations in which it was seen. They need no fix for it.'),
  count: Type.Integer({ description: 'How often it was seen.' }),
  expected: text('The expected value, the first time that the rule was broken.'),
  actual: text('The actual value.'),
  exchanges: Type.Array(Type.Integer(), { description: 'The numbers of the requests, as in the HAR file.' }),
});

const Result = Type.Object({
  rule: text('The id of the rule.'),
  level: oneOf(
    ['must', 'should'],
    'Breaking a must rule is a failure. Breaking a should rule is a warning. A finding has the highest level among its rule and its consequences.',
  ),
  status: oneOf(
    ['pass', 'fail', 'warn', 'not-applicable', 'not-run'],
    'not-applicable: the PMS has no such feature. not-run: the rule could not be checked.',
  ),
  module: oneOf(
    ['basic', 'walk-in', 'upselling', 'stay', 'all'],
    'The module of the operation that needs the fix, or else the module that the rule is about.',
  ),
  operation: text('The name of the operation in the guide, or "all".'),
  section: text('The section of the guide.'),
  requirement: text('The rule, in one sentence.'),
  message: text(
    'For a finding: the problem, the values, the cause and the rule. Otherwise the rule, or why it was not checked.',
  ),
  leftOutBy: Type.Optional(
    oneOf(['rule-filter', 'operation-filter'], 'Set if --only or --skip, or else --operation, left the rule out.'),
  ),
  consequenceOf: maybe(
    'Set if the rule was broken only as a consequence of a finding. It is the rule id of that finding.',
  ),
  problem: maybe('What went wrong, in one sentence.'),
  impact: maybe('What the fault does to a guest or the hotel.'),
  harm: Type.Optional(oneOf([...harms], 'The kind of impact. The values are listed with the worst first.')),
  certainty: Type.Optional(Certainty),
  delayMs: Type.Optional(
    Type.Integer({ description: "For a late read: the time from the write's reply to the first read that showed it." }),
  ),
  consequences: Type.Optional(
    Type.Array(Consequence, { description: 'Other violations that this fault explains, the earliest first.' }),
  ),
  path: maybe('A JSON path into the reply that shows the fault.'),
  expected: maybe('The expected value.'),
  actual: maybe('The actual value.'),
  cause: maybe('The likely cause, if the replies show one.'),
  fix: maybe('What to change.'),
  excerpt: maybe('The lines of the redacted reply around the fault.'),
  first: maybe('What must be done before the curl line shows the fault.'),
  curl: maybe('A shell command that sends the request again.'),
  http: maybe('The requests of the finding in the .http format, in the order to run them.'),
  readBack: maybe('A shell command for the read that shows the effect of the request.'),
  steps: Type.Optional(
    texts('For a fault that a random visit found: the shortest sequence that showed it, as shell commands.'),
  ),
  recheck: maybe('The command that checks it again.'),
  count: Type.Optional(Type.Integer({ description: 'How often this fault was seen.' })),
  operations: Type.Optional(texts('The operations that need the fix. The first is the most likely one.')),
  exchanges: Type.Optional(
    Type.Array(Type.Integer(), { description: 'The numbers of the requests, as in the HAR file.' }),
  ),
  known: Type.Optional(Type.Boolean({ description: 'Listed as a known failure, so it does not decide the verdict.' })),
});

const OperationStatus = Type.Object({
  operation: text('The name of the operation in the guide.'),
  module: oneOf(['basic', 'walk-in', 'upselling', 'stay'], 'Its module.'),
  status: oneOf(
    ['conforms', 'warns', 'fails', 'missing', 'not-reached'],
    'The status, based on the rules that this run checked.',
  ),
  optional: Type.Optional(Type.Boolean({ description: 'Set if a module is complete without this operation.' })),
  reason: maybe('The rules that it breaks, or why it was not reached.'),
  calls: Type.Optional(Type.Integer({ description: 'In watched or captured traffic: how often it was seen.' })),
});

const Rejection = Type.Object({
  operation: text('The name of the operation in the guide.'),
  reason: text('The reason that the PMS gave, with private values redacted.'),
  fields: texts('The fields that its validation error names.'),
  exchange: Type.Integer({ description: 'The number of one rejected request, as in the HAR file.' }),
});

export const ReportSchema = Type.Object(
  {
    verdict: oneOf(['pass', 'fail', 'incomplete'], 'Exit codes 0, 1 and 3.'),
    name: maybe('The name of the PMS, from --name.'),
    url: text('The URL of the PMS that was checked.'),
    version: text('The version of roommatik-pms.'),
    startedAt: text('ISO 8601, UTC.'),
    milliseconds: Type.Number(),
    requests: Type.Integer(),
    strict: Type.Boolean(),
    depth: oneOf(
      ['standard', 'deep', 'read-only', 'traffic'],
      'How much was tried. traffic: only the requests of a kiosk, in watch or judge.',
    ),
    seed: Type.Optional(Type.Integer({ description: 'The seed of the random visits, in a run with --deep.' })),
    modules: Type.Array(
      Type.Object({
        module: oneOf(['basic', 'walk-in', 'upselling', 'stay'], 'The module.'),
        verdict: oneOf(['pass', 'fail', 'incomplete', 'not-applicable'], 'The verdict for this module only.'),
        reasons: texts('Why it is incomplete or not applicable, and what to supply.'),
      }),
    ),
    operations: Type.Array(OperationStatus, { description: 'All 24 operations, or those that --operation selects.' }),
    rejectedOperations: Type.Optional(
      Type.Array(Rejection, {
        description: 'The required operations that rejected every valid request. Set only if there are any.',
      }),
    ),
    next: text('The one thing to do next.'),
    covered: maybe('What the run checked, if it did not check everything.'),
    results: Type.Array(Result, {
      description: 'One result for each rule. A broken rule has one result for each finding.',
    }),
    kioskFindings: Type.Optional(
      Type.Array(Result, {
        description:
          'In watched or captured traffic: requests that do not follow the guide. They do not count against the PMS.',
      }),
    ),
    unconfirmed: Type.Optional(texts('In watched or captured traffic: successful writes that no later read showed.')),
    notes: texts('What a reader of the verdict should know.'),
    readings: texts('How the PMS interprets the guide, where the guide allows several interpretations.'),
    staleKnownFailures: texts('Known failures that no longer fail. If there are any, the verdict is fail.'),
    internalErrors: Type.Optional(texts('Errors in roommatik-pms itself. If there are any, the verdict is not pass.')),
    leftBehind: texts('What the run changed in the PMS and could not undo.'),
  },
  { title: 'A roommatik-pms conformance report' },
);

export type Certainty = Static<typeof Certainty>;
export type Consequence = Static<typeof Consequence>;
export type Result = Static<typeof Result>;
export type OperationStatus = Static<typeof OperationStatus>;
export type Rejection = Static<typeof Rejection>;
export type Report = Static<typeof ReportSchema>;

/** A report, with the redacted exchanges that its results refer to. */
export type CheckResult = Report & { transcript: Recorded[] };
