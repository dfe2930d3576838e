export { isAsyncSource, pullFrom } from './pull-from.js';
