// The program to bundle: prints its argument with sorted keys.
const { dumps, loads } = require('ujson-napi');

console.log(dumps(loads(process.argv[2]), { sort_keys: true }));
