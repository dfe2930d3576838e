import { tour } from './tour.mjs';

tour().then(console.log);
