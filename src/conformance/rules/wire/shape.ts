// Rules for the fields that a result has, and for their names.
import { operations } from '../../../../contract/operations/index.js';
import type { Entry } from '../../ledger/ledger.js';
import { stateSaidBy } from '../../ledger/status.js';
import { type Outcomes, verify } from '../outcome.js';
import type { Rule } from '../rule.js';
import { outcomesOf, type Wordings } from './defect-outcomes.js';

/** A hotel may assign the room as late as the check-in. After that, the kiosk needs the name for the key card. */
function* checkRoomNames({ call, booking }: Entry): Outcomes {
  if (!booking || (call.name !== 'reservation' && call.name !== 'walkInCheckIn')) return;
  for (const [index, { room }] of call.result?.reservationComponent.entries() ?? []) {
    if (stateSaidBy(room.status) !== 'in') continue;
    yield verify(room.roomName !== null, () => ({
      problem: `${operations[call.name].title} returned a checked-in room without roomName.`,
      path: `$.result.reservationComponent[${index}].room.roomName`,
      expected: 'the name of the room',
      actual: 'nothing',
      fix: 'Assign a room at check-in, and send its name in roomName.',
      variant: 'roomName',
    }));
  }
}

const resultWordings: Wordings<'write-result'> = {
  'wrong-value': {
    problem: '{operation} returned a wrong value in result.',
    fix: 'Return the expected value in result when the request succeeds.',
    variant: '{operation}',
  },
};

const result: Rule = {
  id: 'wire.result',
  level: 'must',
  section: '6-9',
  text: 'A write returns the result that the guide shows for it: true or null.',
  problem: '{operation} returned a wrong value in result.',
  impact: 'The kiosk can treat a successful request as failed.',
  harm: 'blocks-guest',
  fix: 'Return true from AddPayment, CheckIn and SelectedCultureName. Return null from Cancel CheckIn, Upselling and ExtraChargeToFolio.',
  check: ({ call }) => outcomesOf(call, 'write-result', resultWordings),
};

const keyCaseWordings: Wordings<'key-case'> = {
  'pascal-case': {
    problem: '{operation} returned the field name {field} in PascalCase.',
    cause: 'The keys are in PascalCase.',
  },
  'single-case': { problem: '{operation} returned the field name {field} in only lower case or only upper case.' },
  other: {
    problem: '{operation} returned the field name {field} in the wrong case.',
    fix: 'Spell the name exactly as {field}.',
    variant: '{field}',
  },
};

const keyCase: Rule = {
  id: 'wire.key-case',
  level: 'must',
  section: '5',
  text: 'Field names use the same upper and lower case as the guide.',
  problem: '{operation} returned a field name in the wrong case.',
  impact: 'The kiosk may not find the field.',
  harm: 'blocks-guest',
  fix: 'Set the serializer to camelCase. Set the names notes_remarks, c_pro_ine and c_mun_ine explicitly.',
  check: ({ call }) => outcomesOf(call, 'key-case', keyCaseWordings),
};

const fieldsWordings: Wordings<'field'> = {
  missing: {
    problem: '{operation} returned no value for {field}.',
    fix: 'Always send {field} with a value.',
    variant: '{field}',
  },
  'most-missing': {
    problem: '{operation} returned {field} without most of its fields.',
    fix: 'Send all the fields that the guide shows for {field}.',
    variant: 'most of {field}',
  },
  'pascal-case': {
    problem: '{operation} returned {field} under a different name, in PascalCase.',
    fix: 'Spell the name exactly as {field}.',
  },
  'snake-case': {
    problem: '{operation} returned the field name {field} in snake_case.',
    cause: 'The keys are in snake_case.',
    fix: 'Set the serializer to camelCase.',
  },
  'other-name': {
    problem: '{operation} returned {field} under a different name.',
    fix: 'Spell the name exactly as {field}.',
    variant: '{field}',
  },
  'guests-outside-room': {
    problem: '{operation} returned the guest list outside room.',
    cause: 'The guest list is beside room, not inside it.',
    fix: 'Move guest into the room object.',
    variant: 'guest',
  },
};

const fields: Rule = {
  id: 'wire.fields',
  level: 'must',
  section: '5',
  text: "A result has the fields of the guide's tables and examples, in the same position.",
  problem: '{operation} returned a result without a required field.',
  impact: 'The kiosk does not get data that it needs to continue.',
  harm: 'blocks-guest',
  fix: 'Add the field, with the name and position that the guide shows.',
  check: (entry) => [...outcomesOf(entry.call, 'field', fieldsWordings), ...checkRoomNames(entry)],
};

const usualFieldsWordings: Wordings<'usual-field'> = {
  missing: { problem: '{operation} returned a result without {field}.', variant: '{field}' },
  'most-missing': {
    problem: '{operation} returned {field} without its descriptive fields.',
    variant: 'most of {field}',
  },
};

const usualFields: Rule = {
  id: 'wire.usual-fields',
  level: 'should',
  section: '5',
  text: "A result has the descriptive fields of the guide's examples.",
  problem: '{operation} returned a result without a descriptive field.',
  impact: 'The kiosk can show an empty label.',
  harm: 'minor',
  fix: 'Add the field. Send "" if it has no value.',
  check: ({ call }) => outcomesOf(call, 'usual-field', usualFieldsWordings),
};

export const rules = { result, keyCase, fields, usualFields };
