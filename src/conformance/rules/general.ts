// Rules that hold for every operation.
import { about } from './rule.js';

const keys = about('2');
const envelope = about('3');
const dates = about('4');
const models = about('5');
const guest = about('5.1');
const operations = about('6-9');

export const generalRules = {
  missingKey: keys.must(
    'auth.missing-key',
    'A request with no API-Key is refused.',
    'Check the key in one place, before routing.',
  ),
  wrongKey: keys.must(
    'auth.wrong-key',
    'A request with a wrong API-Key is refused.',
    'Compare the whole key, on every operation.',
  ),

  keyOnClock: keys.should(
    'auth.health-check',
    'DateTime needs the key too, though it serves as a health check (6.1).',
    'Check the key here as well: a kiosk always sends it.',
  ),

  answers: envelope.must(
    'wire.answers',
    'Every request gets a whole reply.',
    "Look in the PMS's log for a crash or a hang.",
  ),
  noRedirect: envelope.must(
    'wire.no-redirect',
    'An operation answers at its own path, with no redirect.',
    'Serve the path as the guide spells it. A redirect turns a POST into a GET.',
  ),
  envelope: envelope.must(
    'wire.envelope',
    'Every reply, errors too, is a JSON object with an integer returnCode, a description and a result.',
    'Send all replies through one handler, also for a wrong key and for a crash.',
  ),
  messages: envelope.should(
    'wire.messages',
    'pmsMessage and userMessage are present, and description is not blank.',
    'Send null for a message that has nothing to say.',
  ),
  codeSign: envelope.must(
    'wire.code-sign',
    'returnCode is 0 for success and negative for an error.',
    'Do not use an HTTP status or another positive number as returnCode.',
  ),
  status: envelope.should(
    'wire.status',
    "A hotel's answer travels as HTTP 200, also when it is a refusal.",
    'Let returnCode carry the refusal. A client may not read the body of a 4xx or 5xx.',
  ),
  contentType: envelope.should(
    'wire.content-type',
    'A reply is labelled application/json, and has no byte-order mark.',
    'Send Content-Type: application/json; charset=utf-8.',
  ),
  encoding: envelope.must(
    'wire.encoding',
    'A reply is valid in the charset that it claims, which by default is UTF-8.',
    'Encode replies as UTF-8.',
  ),
  garbledText: envelope.should(
    'wire.garbled-text',
    'Text shows no sign of a wrong decoding.',
    'Use UTF-8 from the socket to the database and back.',
  ),
  speed: envelope.should(
    'wire.speed',
    'A reply comes before a guest at the kiosk gives up.',
    'Profile the operation. --slow sets the limit.',
  ),

  keyCase: models.must(
    'wire.key-case',
    'Field names are spelled in the case that the guide uses.',
    'Set the serializer to camelCase, and name notes_remarks, c_pro_ine and c_mun_ine by hand.',
  ),
  fields: models.must(
    'wire.fields',
    "A result has the fields of the guide's tables and examples, where they show them.",
    'Add or move the field.',
  ),
  usualFields: models.should(
    'wire.usual-fields',
    "A result has the descriptive fields of the guide's examples.",
    'Add the field, with "" if there is nothing to say.',
  ),
  types: models.must(
    'wire.types',
    'Each field has the JSON type that the guide gives it. An id may be a number or a string.',
    'Send amounts and counts as numbers, flags as booleans and lists as arrays.',
  ),
  result: operations.must(
    'wire.result',
    'A write answers with the result that the guide shows for it: true, or null.',
    'AddPayment, CheckIn and SelectedCultureName give true. The cancel, Upselling and ExtraChargeToFolio give null.',
  ),
  dates: dates.must(
    'wire.dates',
    'Dates are real, and written yyyyMMddTHHmm or yyyyMMdd.',
    'Format with exactly that pattern: year first, 24 hours, no separators, seconds or zone.',
  ),
  countries: guest.must(
    'wire.countries',
    'nationality and country are ISO 3166-1 alpha-3 codes.',
    'Map names and two-letter codes to three letters, such as ESP.',
  ),
  codes: models.must(
    'wire.codes',
    'gender, idTypeName, currency and the INE codes hold the codes that the guide lists.',
    "Translate the PMS's own codes when replying.",
  ),
  doubtfulCodes: guest.should(
    'wire.doubtful-codes',
    'Coded fields avoid values that only a passport or an example of the guide has.',
    'Map the value to a listed one where there is one.',
  ),
  amounts: models.should(
    'wire.amounts',
    'Amounts and counts are not negative, and amounts have no more decimals than their currency.',
    'Add up in minor units or a decimal type, and round before replying.',
  ),

  served: operations.must(
    'operation.served',
    'A module that is offered has all its operations. TouristTax may be left out.',
    'Add the operation, or leave the module out with --modules.',
  ),
  succeeds: operations.must(
    'operation.succeeds',
    "A valid request, in the form of the guide's example, succeeds.",
    "Run the curl line and look in the PMS's log.",
  ),
  onlyOwnEffect: operations.must(
    'effect.only-own',
    'An operation changes what it is for, and no other money, date, room or state.',
    'Narrow the update to the named booking, room and field.',
  ),
  keepsDetails: operations.should(
    'effect.keeps-details',
    'A cancel keeps the guests, and a new guest leaves party and tax as booked.',
    'Leave those fields alone.',
  ),
  refusalHasNoEffect: envelope.must(
    'refusal.no-effect',
    'A refused request changes nothing.',
    'Validate before writing, and write in one transaction.',
  ),
  refusesUnknown: operations.must(
    'refusal.unknown-id',
    'A write to a booking, room or product that does not exist is not answered with success.',
    'Look up every id, and check that the room is in the booking.',
  ),
  refusesNonsense: operations.should(
    'refusal.nonsense',
    'A request that makes no sense is refused, and none of it is applied.',
    'Check ids, signs, currencies and ranges before writing.',
  ),
};
