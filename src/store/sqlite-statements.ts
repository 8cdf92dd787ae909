import type { Database } from 'better-sqlite3';
import { codeOf, messageOf } from '../setup/errors.js';
import { databaseTrouble } from './store.js';

type Prepared = (parameters: readonly unknown[]) => unknown[];

export type Execute = <Row>(sql: string, parameters?: readonly unknown[]) => Row[];

function prepare(db: Database, sql: string): Prepared {
  const statement = db.prepare<unknown[], unknown[]>(sql);
  if (!statement.reader) {
    return (parameters) => {
      statement.run(...parameters);
      return [];
    };
  }
  // Building row objects here is faster than in the addon.
  const columns = statement
    .raw()
    .columns()
    .map(({ name }) => name);
  const blank: Record<string, unknown> = Object.fromEntries(columns.map((name) => [name, null]));
  const named = (values: unknown[]): object => {
    const row = { ...blank };
    for (let index = 0; index < columns.length; index++) row[columns[index] as string] = values[index];
    return row;
  };
  return (parameters) => statement.all(...parameters).map(named);
}

/** Runs SQL, and prepares each statement once. A disk or file error becomes a refusal. */
export function executor(db: Database): Execute {
  const statements = new Map<string, Prepared>();
  return <Row>(sql: string, parameters: readonly unknown[] = []) => {
    try {
      let statement = statements.get(sql);
      if (!statement) {
        statement = prepare(db, sql);
        statements.set(sql, statement);
      }
      return statement(parameters) as Row[];
    } catch (error) {
      const storage = /^SQLITE_(FULL|READONLY|IOERR|BUSY|CANTOPEN|CORRUPT|NOTADB)/.test(codeOf(error));
      throw storage ? databaseTrouble(messageOf(error), codeOf(error)) : error;
    }
  };
}
