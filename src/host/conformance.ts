// Has the compiler hold each host to the interface. Only the build ever puts the web's in place.
import type { Host } from './interface.js';
import type * as node from './node/index.js';
import type * as web from './web/index.js';

type Conforming<Candidate extends Host> = Candidate;

export type Hosts = Conforming<typeof node> | Conforming<typeof web>;
