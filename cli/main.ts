#!/usr/bin/env node
import { checkerCommands } from './checker-commands.js';
import { addDemo } from './demo.js';
import { addInit } from './init.js';
import { addJudge } from './judge.js';
import { addKiosk } from './kiosk.js';
import { runProgram } from './program.js';
import { addSandbox } from './sandbox.js';
import { addServe } from './serve.js';
import { addWatch } from './watch.js';

await runProgram({
  description: 'A reference PMS and a conformance checker for the Roommatik kiosk protocol.',
  commands: [addServe, ...checkerCommands, addDemo, addWatch, addJudge, addKiosk, addInit, addSandbox],
  examples: ['demo', 'serve --port 8080', 'check https://pms.example.com --api-key KEY --booking-code ABC123'],
});
