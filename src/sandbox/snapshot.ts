// A hotel's whole state as one JSON document: its file, its clock and its tables.
import type { JsonObject } from '../../contract/json.js';
import { Refusal } from '../../contract/refusal.js';
import type { HotelFile } from '../hotel/file/schema.js';
import { rebuildSearchKeys } from '../hotel/search-keys.js';
import { markImportedUpgrades } from '../store/folio.js';
import { type ClockColumns, setClock } from '../store/hotels.js';
import { allRows, clear, insert } from '../store/query.js';
import { stateTables, type Tables } from '../store/tables.js';
import { fingerprint } from './fingerprint.js';
import type { Hotels, SandboxContext } from './hotels.js';

const SNAPSHOT_FORMAT = 3;

type StateTable = (typeof stateTables)[number];

interface Snapshot {
  format: number;
  file: HotelFile;
  clock: ClockColumns;
  tables: Record<StateTable, Tables[StateTable][]>;
}

export async function exportState(hotels: Hotels, { tx, hotel }: SandboxContext): Promise<JsonObject> {
  const tables: JsonObject = {};
  for (const table of stateTables) tables[table] = await allRows(tx, table);
  const clock = { heldAt: hotel.heldAt, clockOffset: hotel.clockOffset, heldByFlag: 0 };
  const snapshot = { format: SNAPSHOT_FORMAT, file: await hotels.savedFile(tx), clock, tables };
  return { ...snapshot, checksum: fingerprint(snapshot) };
}

/** The rows are inserted without the hotel's validation, so only an unedited export is accepted. */
export async function restoreState(
  hotels: Hotels,
  { tx }: SandboxContext,
  { checksum, ...snapshot }: JsonObject,
): Promise<void> {
  if (typeof snapshot.format === 'number' && snapshot.format > SNAPSHOT_FORMAT) {
    throw new Refusal(
      'invalidRequest',
      `The export has format ${snapshot.format}, which is newer than this roommatik-pms reads (${SNAPSHOT_FORMAT})`,
    );
  }
  if (checksum !== fingerprint(snapshot)) {
    throw new Refusal(
      'invalidRequest',
      'The body is not an unchanged export of GET /sandbox/state: its checksum does not match. To write a state by hand, post a hotel file',
    );
  }
  const { format, file, clock, tables } = snapshot as unknown as Snapshot;
  await hotels.saveFile(tx, file);
  await setClock(tx, clock);
  await clear(tx, [...stateTables, 'firstReplies']);
  for (const table of stateTables) for (const row of tables[table]) await insert(tx, table, row);
  if (format < 3) {
    await markImportedUpgrades(tx, {});
    await rebuildSearchKeys(await hotels.contextIn(tx));
  }
}
