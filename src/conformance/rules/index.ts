import type { ModuleName } from '../../../contract/operation.js';
import { operations } from '../../../contract/operations/index.js';
import { SetupError } from '../../setup/errors.js';
import { invocation } from '../../setup/invocation.js';
import { rules as catalogue } from './catalogue.js';
import { rules as charges } from './charges.js';
import { rules as checkIn } from './check-in.js';
import { rules as checkOut } from './check-out.js';
import { rules as clock } from './clock.js';
import { rules as cookies } from './cookies.js';
import { rules as extension } from './extension.js';
import { rules as extras } from './extras.js';
import { rules as forms } from './forms.js';
import { rules as guestData } from './guest-data.js';
import { rules as guestIdentity } from './guest-identity.js';
import { rules as guests } from './guests.js';
import { rules as inventory } from './inventory.js';
import { rules as keys } from './keys.js';
import { rules as language } from './language.js';
import { rules as lateReads } from './late-reads.js';
import { rules as lookUp } from './look-up.js';
import { rules as multiRoom } from './multi-room.js';
import { rules as nearMisses } from './near-misses.js';
import { rules as offers } from './offers.js';
import { rules as payments } from './payments.js';
import { rules as privacy } from './privacy.js';
import { rules as refusals } from './refusals.js';
import { rules as reservation } from './reservation.js';
import type { Rule } from './rule.js';
import { rules as service } from './service.js';
import { rules as sideEffects } from './side-effects.js';
import { rules as stay } from './stay.js';
import { rules as sums } from './sums.js';
import { rules as tax } from './tax.js';
import { rules as twoReads } from './two-reads.js';
import { rules as validRequests } from './valid-requests.js';
import { rules as walkIn } from './walk-in.js';
import { rules as walkInData } from './walk-in-data.js';
import { rules as walkInRoom } from './walk-in-room.js';
import { rules as codes } from './wire/codes.js';
import { rules as envelope } from './wire/envelope.js';
import { rules as framing } from './wire/framing.js';
import { rules as shape } from './wire/shape.js';
import { rules as values } from './wire/values.js';

/** This order is used only for listing the rules. */
const files: Record<string, Rule>[] = [
  keys,
  service,
  validRequests,
  framing,
  envelope,
  shape,
  values,
  codes,
  cookies,
  refusals,
  privacy,
  sideEffects,
  lateReads,
  clock,
  forms,
  lookUp,
  nearMisses,
  reservation,
  guests,
  guestData,
  guestIdentity,
  tax,
  payments,
  checkIn,
  multiRoom,
  language,
  offers,
  sums,
  catalogue,
  inventory,
  walkIn,
  walkInData,
  walkInRoom,
  extension,
  extras,
  charges,
  stay,
  twoReads,
  checkOut,
];

const placeOf = ({ operation }: Rule): number => (operation ? Object.keys(operations).indexOf(operation) : -1);

/** Those about every operation, and then in the guide's order. */
export const ruleList: readonly Rule[] = files
  .flatMap((rules) => Object.values(rules))
  .sort((one, other) => placeOf(one) - placeOf(other));

export const moduleOf = ({ operation }: Rule): ModuleName | 'all' => (operation ? operations[operation].module : 'all');

/** The first part of an id: `payment` in `payment.recorded`. */
export const topicOf = ({ id }: Rule): string => id.slice(0, id.indexOf('.'));

/** The rules that an id, a topic or `topic.*` names. A name that fits none is a typing mistake. */
export function rulesNamed(name: string): Rule[] {
  const named = ruleList.filter((rule) => rule.id === name || topicOf(rule) === name.replace(/\.\*$/, ''));
  if (named.length === 0) throw new SetupError(`No rule is called "${name}". \`${invocation()} rules\` lists them.`);
  return named;
}
