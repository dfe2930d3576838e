// Reads a document, changes it and writes it: node examples/quick-start/index.js [outfile]
const fs = require('node:fs');
const path = require('node:path');
const { dump, dumps, float, load } = require('ujson-napi');

const infile = path.join(__dirname, 'order.json');
const outfile = process.argv[2] ?? path.join(__dirname, 'paid.json');

const order = load(infile);
console.log(`ujson-napi reads the id as ${order.id}`);
console.log(`JSON.parse reads the id as ${JSON.parse(fs.readFileSync(infile, 'utf8')).id}`);

order.paid = true;
order.shipping = float(5); // written as 5.0, for a reader that tells floats from integers
console.log(dumps(order));

dump(order, outfile, { indent: 2, sort_keys: true });
console.log(`Wrote ${path.relative('.', outfile)}`);
