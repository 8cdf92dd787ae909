import { basic } from './broken/basic.js';
import { testEachFires } from './fires.js';

testEachFires(basic);
