// Exact integers in axios. Like axios itself, this leaves forms and streams alone, and gives an
// answer that is not JSON as text.
import { once } from 'node:events';
import { createServer } from 'node:http';
import axios from 'axios';
import { parse, stringify } from 'ujson-napi';

function writeJson(data, headers) {
  const isData = Array.isArray(data) || data?.constructor === Object;
  if (!isData || !/json|^$/.test(headers.getContentType() ?? '')) return data;
  headers.setContentType('application/json', false);
  return Buffer.from(stringify(data));
}

function readJson(data) {
  if (typeof data !== 'string' || this.responseType === 'text') return data;
  try {
    return parse(data);
  } catch {
    return data;
  }
}

const client = axios.create({
  transformRequest: [writeJson, ...axios.defaults.transformRequest],
  transformResponse: [readJson],
});

const echo = createServer((request, response) => request.pipe(response)).listen(0, '127.0.0.1');
await once(echo, 'listening');
const url = `http://127.0.0.1:${echo.address().port}`;
const post = async (data) => (await client.post(url, data, { proxy: false })).data;
console.log(await post({ id: 2n ** 63n })); // { id: 9223372036854775808n }
console.log(await post(new URLSearchParams({ a: 1 }))); // a=1
echo.close();
