import { brokenPmss } from './broken-pmss.js';
import { testEachFires } from './fires.js';

testEachFires(brokenPmss.basic);
