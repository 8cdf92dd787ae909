import { optional } from './broken/optional.js';
import { testEachFires } from './fires.js';

testEachFires(optional);
