import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { CLI, start } from '../support/process.js';
import { on, otherPms } from '../support/proxy.js';
import { scratch } from '../support/scratch.js';

/** Runs `check` through `launch`, and calls `hangUp` once the reusable booking is checked in. */
async function expectHandBack(launch, hangUp) {
  const report = scratch()('report.json');
  let hungUp = false;
  const pms = await otherPms(
    on('checkIn', async ({ fields, forward }) => {
      const reply = await forward();
      if (!hungUp && fields.reservationId === 'DUE002' && reply.json.returnCode === 0) {
        hungUp = true;
        await hangUp(run);
      }
      return reply;
    }),
  );
  const run = launch([CLI, 'check', pms.url, '--api-key', 'key', '--booking-code', 'DUE002', '--json', report]);
  const { code } = await run.ended;
  const { status } = (await pms.hotel.rows('stays')).find((stay) => stay.code === 'DUE002');
  expect([hungUp, code, status]).toEqual([true, 3, 'Confirmed']);
  expect(JSON.parse(readFileSync(report, 'utf8')).verdict).toBe('incomplete');
}

test('SIGHUP with closed pipes hands the booking back, and writes the report', () =>
  expectHandBack(
    (args) => start(process.execPath, args),
    ({ child }) => {
      child.stdout.destroy();
      child.stderr.destroy();
      child.kill('SIGHUP');
    },
  ));

// Node cannot open a terminal. This one closes at SIGUSR1, and exits as its command does.
const TERMINAL = `
import os, pty, signal, sys
pid, terminal = pty.fork()
if pid == 0: os.execv(sys.argv[1], sys.argv[1:])
signal.signal(signal.SIGUSR1, lambda *_: os.close(terminal))
try:
    while os.read(terminal, 4096): pass
except OSError: pass
print('closed', flush=True)
sys.exit(os.waitstatus_to_exitcode(os.waitpid(pid, 0)[1]))`;

test.runIf(spawnSync('python3', ['-c', 'import pty']).status === 0)('so does closing a real terminal', () =>
  expectHandBack(
    (args) => start('python3', ['-c', TERMINAL, process.execPath, ...args]),
    (run) => run.child.kill('SIGUSR1') && run.printed(/closed/),
  ),
);
