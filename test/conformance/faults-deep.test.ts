import { deep } from './broken/deep.js';
import { testEachFires } from './fires.js';

testEachFires(deep);
