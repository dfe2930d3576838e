import type { Engine } from '../interface.js';
import type { Instances } from './instances.js';
import { scanning } from './scanning.js';
import { writing } from './writing.js';

export function wasmEngine(instances: Instances): Engine {
  return { ...scanning(instances), ...writing(instances) };
}
