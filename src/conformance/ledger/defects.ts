// A defect is a place where the format of a reply differs from the guide. The reader records it, and a rule reports it.

/** For each kind of defect, the mistakes that the reader can tell apart. */
export interface Mistakes {
  redirect: 'redirect';
  envelope:
    | 'text-around-json'
    | 'php-warning'
    | 'php-error'
    | 'error-without-envelope'
    | 'empty-body'
    | 'html'
    | 'xml'
    | 'invalid-json'
    | 'serialized-twice'
    | 'no-return-code'
    | 'no-result'
    | 'wrong-field';
  message: 'missing' | 'empty-description';
  'return-code': 'http-status' | 'positive' | 'zero-with-http-error';
  'content-type': 'not-json' | 'byte-order-mark';
  encoding: 'invalid-bytes';
  'http-status': 'not-found' | 'other';
  'write-result': 'wrong-value';
  'key-case': 'pascal-case' | 'single-case' | 'other';
  field: 'missing' | 'most-missing' | 'pascal-case' | 'snake-case' | 'other-name' | 'guests-outside-room';
  'usual-field': 'missing' | 'most-missing';
  type:
    | 'amount-as-string'
    | 'count-as-string'
    | 'flag-as-string'
    | 'flag-as-number'
    | 'text-as-number'
    | 'object-as-empty-array'
    | 'other';
  date: 'dotnet' | 'iso' | 'no-time' | 'wrong-time' | 'day-first' | 'month-first' | 'day-before-month' | 'not-a-date';
  amount: 'negative' | 'not-rounded';
  text: 'garbled';
  country: 'name' | 'two-letters' | 'numeric' | 'other';
  code: 'gender' | 'spanish-gender' | 'document-type' | 'currency' | 'province' | 'municipality';
  'doubtful-code': 'country' | 'gender' | 'currency' | 'relationship';
}

export type DefectKind = keyof Mistakes;

export interface Defect<K extends DefectKind = DefectKind> {
  kind: K;
  mistake: Mistakes[K];
  /** A JSON path into the reply. */
  path: string;
  /** The name of the field. It is empty for a defect of the whole reply. */
  field: string;
  expected: string;
  /** For a guest's data, this shows only the format of the value. */
  actual: string;
}
