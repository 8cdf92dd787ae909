// Which modules does this PMS have?
import { type ModuleName, moduleNames } from '../../../contract/operation.js';
import { type Operation, operationList, operations } from '../../../contract/operations/index.js';
import type { Exchange } from '../../transcript/exchange.js';
import { gistOf, saysAbsent, signatureOf } from '../absence.js';
import { rules } from '../rules/index.js';
import type { Run } from '../run.js';
import { fieldsForNothing } from './nowhere.js';

export function sendable(run: Run, module: ModuleName): Operation[] {
  return operationList.filter(
    (operation) => operation.module === module && (!run.options.readOnly || operation.method === 'GET'),
  );
}

/** One refusal, word for word, for a whole module: it is switched off, whatever language says so. */
function allAlike(module: ModuleName, exchanges: Exchange[]): boolean {
  const [first] = exchanges;
  if (!first || new Set(exchanges.map(signatureOf)).size > 1) return false;
  const { status, returnCode } = gistOf(first);
  // Every Stay request here names an unknown room, so a terse PMS may well answer them all with -1.
  const couldBeTerse = module === 'stay' && returnCode === -1;
  return !!returnCode && status !== 500 && !couldBeTerse;
}

async function askAboutBooking(run: Run, module: ModuleName): Promise<Exchange | undefined> {
  const [booking] = run.bookings;
  const room = booking?.first.reservationComponent[0]?.room;
  if (!booking || !room || module === 'walk-in') return undefined;
  if (module === 'upselling')
    return run.line.send(operations.upsellingOptions, { bookingCode: booking.code, roomId: room.roomId });
  return run.line.send(operations.extendStayOption, {
    reservationCode: booking.code,
    roomName: room.roomName,
    nights: 1,
  });
}

async function probe(run: Run, module: ModuleName): Promise<boolean> {
  const probed = new Map<Operation, Exchange>();
  const answers = (exchange: Exchange): boolean => !saysAbsent(exchange, run.nowhere);
  for (const operation of sendable(run, module)) {
    // These two do something whatever their ids, so the walk-in is tried only if nothing else of its module answers.
    if (
      operation.name === 'selectedCultureName' ||
      (operation.name === 'walkInCheckIn' && [...probed.values()].some(answers))
    )
      continue;
    probed.set(operation, await run.line.send(operation, fieldsForNothing(run, operation)));
  }
  let off = module !== 'basic' && allAlike(module, [...probed.values()]);
  // One refusal for every unknown id looks the same, so a real booking has the last word.
  const real = off ? await askAboutBooking(run, module) : undefined;
  if (real) off = allAlike(module, [...probed.values(), real]);
  for (const [{ name }, exchange] of probed) if (off || !answers(exchange)) run.silent.set(name, exchange);
  return !off && [...probed.values()].some(answers);
}

export async function survey(run: Run): Promise<void> {
  const nowhere = await run.line.send({ ...operations.dateTime, path: '/v2/NoSuchOperation' }, {});
  nowhere.operation = undefined;
  run.nowhere = signatureOf(nowhere);
  const declared = run.options.modules;
  for (const module of moduleNames) {
    if (module !== 'basic' && declared && !declared.includes(module)) continue;
    if ((await probe(run, module)) || declared) run.modules.add(module);
  }
  run.surveyed = true;
}

/** Operations that seemed absent at the start, and that no journey got to try for real. */
export function reportUntried(run: Run): void {
  for (const [name, exchange] of run.silent) {
    const operation = operations[name];
    const { status, returnCode } = gistOf(exchange);
    const reported = run.findings.against(rules.served).some(({ operations: where }) => where.has(name));
    // A 404 in an envelope may have been about the unknown id.
    const certain =
      returnCode === undefined ||
      status !== 404 ||
      (gistOf(exchange).description !== '' && signatureOf(exchange) !== run.nowhere);
    if (run.modules.has(operation.module) && !operation.optional && !reported && certain)
      run.judgeServed(operation, exchange, false);
  }
}
