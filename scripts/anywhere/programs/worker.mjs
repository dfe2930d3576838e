import { tour } from './tour.mjs';

export default {
  fetch: async () => new Response(await tour()),
};
