export { dumps, loads } from 'ujson-napi';
