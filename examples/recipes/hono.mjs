// Exact integers in Hono. The same calls serve any `Request` or `Response`, such as those of `fetch`.
import { Hono } from 'hono';
import { bodyLimit } from 'hono/body-limit';
import { HTTPException } from 'hono/http-exception';
import { parse, stringify } from 'ujson-napi';

const headers = { 'content-type': 'application/json' };

async function readBody(request) {
  const text = await request.text();
  try {
    return parse(text);
  } catch (cause) {
    throw new HTTPException(400, { message: 'The body is not JSON', cause });
  }
}

const app = new Hono().use(bodyLimit({ maxSize: 1 << 20 }));
app.post('/', async (c) => c.body(stringify(await readBody(c.req)), 200, headers));

const post = (body) => app.request('/', { method: 'POST', headers, body });
const answer = await post(stringify({ id: 2n ** 63n }));
console.log(parse(await answer.text())); // { id: 9223372036854775808n }
console.log((await post('{')).status); // 400
