#!/usr/bin/env node
// The entry of dist/roommatik-check.mjs, which runs on Node with no install.
import { checkerCommands } from './checker-commands.js';
import { runProgram } from './program.js';

await runProgram({
  description: 'A conformance checker for the Roommatik kiosk protocol.',
  commands: checkerCommands,
  examples: ['check https://pms.example.com --api-key KEY --booking-code ABC123'],
});
