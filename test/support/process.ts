import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { resolve } from 'node:path';
import { onTestFinished } from 'vitest';

export const CLI = resolve('dist/cli.js');

export function start(command, args, { env = {}, cwd = undefined } = {}) {
  const inherited = Object.entries(process.env).filter(([name]) => !/^ROOMMATIK_|_proxy$|_COLOR$/i.test(name));
  const child = spawn(command, args, {
    cwd,
    env: { ...Object.fromEntries(inherited), ...env },
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  const output = { stdout: '', stderr: '' };
  for (const stream of ['stdout', 'stderr']) {
    child[stream].setEncoding('utf8').on('data', (text) => {
      output[stream] += text;
      child.emit('output');
    });
  }
  const ended = once(child, 'close').then(([code]) => ({ code, ...output }));
  onTestFinished(() => {
    child.kill('SIGKILL');
    return ended;
  });
  async function printed(pattern) {
    while (!pattern.test(output.stdout)) {
      const early = await Promise.race([once(child, 'output').then(() => undefined), ended]);
      if (early && !pattern.test(output.stdout)) throw new Error(`It ended with ${early.code}: ${early.stderr}`);
    }
    return pattern.exec(output.stdout);
  }
  return { child, output, ended, printed };
}

export const cli = (args, options?) => start(process.execPath, [CLI, ...args], options).ended;

/** `serve` as a real process, once its banner is out. */
export async function serveProcess(args, options?) {
  const server = start(process.execPath, [CLI, 'serve', '--port', '0', ...args], options);
  const [, url] = await server.printed(/URL +(\S+)[\s\S]* check http.*\n/);
  return { ...server, url };
}
