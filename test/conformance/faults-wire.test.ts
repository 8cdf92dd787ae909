import { wire } from './broken/wire.js';
import { testEachFires } from './fires.js';

testEachFires(wire);
