import { operations } from '../../../contract/operations/index.js';
import { SetupError } from '../../setup/errors.js';
import * as catalogue from './catalogue.js';
import * as checkIn from './check-in.js';
import * as checkOut from './check-out.js';
import * as clock from './clock.js';
import * as cookies from './cookies.js';
import * as extension from './extension.js';
import * as extras from './extras.js';
import * as forms from './forms.js';
import * as frontDesk from './front-desk.js';
import * as lookAlikes from './guest-identity.js';
import * as guests from './guests.js';
import * as inventory from './inventory.js';
import * as keys from './keys.js';
import * as language from './language.js';
import type { Rule, RuleModule, Subject } from './legacy-rule.js';
import * as lookUp from './look-up.js';
import * as money from './money.js';
import * as multiRoom from './multi-room.js';
import * as nearMisses from './near-misses.js';
import * as offers from './offers.js';
import * as payments from './payments.js';
import * as privacy from './privacy.js';
import * as refusals from './refusals.js';
import * as reservation from './reservation.js';
import * as service from './service.js';
import * as sideEffects from './side-effects.js';
import * as stay from './stay.js';
import * as sums from './sums.js';
import * as tax from './tax.js';
import * as walkIn from './walk-in.js';
import * as walkInRoom from './walk-in-room.js';
import * as codes from './wire/codes.js';
import * as envelope from './wire/envelope.js';
import * as shape from './wire/shape.js';
import * as values from './wire/values.js';

/** In the order in which they see each call: an earlier one may take a check from those after it. */
export const subjects: readonly Subject[] = [
  ...[frontDesk, keys, service, envelope, shape, values, codes, cookies, refusals, privacy],
  ...[clock, forms, lookUp, nearMisses, reservation, multiRoom, guests, lookAlikes, tax, payments, checkIn, language],
  ...[offers, sums, inventory, walkIn, walkInRoom, extension, extras, money, stay, checkOut, sideEffects],
  catalogue,
];

const placeOf = ({ operation }: Rule): number => (operation ? Object.keys(operations).indexOf(operation) : -1);

/** Those about every operation, and then in the guide's order. */
export const ruleList: readonly Rule[] = subjects
  .flatMap(({ rules }) => Object.values(rules))
  .sort((one, other) => placeOf(one) - placeOf(other));

export const moduleOf = ({ operation }: Rule): RuleModule => (operation ? operations[operation].module : 'all');

/** The first part of an id: `payment` in `payment.recorded`. */
export const topicOf = ({ id }: Rule): string => id.slice(0, id.indexOf('.'));

/** The rules that an id, a topic or `topic.*` names. A name that fits none is a typing mistake. */
export function rulesNamed(name: string): Rule[] {
  const named = ruleList.filter((rule) => rule.id === name || topicOf(rule) === name.replace(/\.\*$/, ''));
  if (named.length === 0) throw new SetupError(`No rule is called "${name}". \`roommatik-pms rules\` lists them.`);
  return named;
}
