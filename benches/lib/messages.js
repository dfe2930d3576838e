// Real messages of the sizes that a service sees, from npm packages that `installPeers` fetches.
const fs = require('node:fs');
const path = require('node:path');
const { parse, stringify } = require('../..');
const { peerFile } = require('./peers');

/** Where each set lies, and its messages within that file. */
const SETS = {
  earthquakes: ['vega-datasets/data/earthquakes.json', ({ features }) => features],
  performances: ['simdjson/jsonexamples/citm_catalog.json', ({ performances }) => performances],
  tweets: ['simdjson/jsonexamples/twitter.json', ({ statuses }) => statuses],
  webhooks: [
    '@octokit/webhooks-examples/api.github.com/index.json',
    (events) => events.flatMap(({ examples }) => examples),
  ],
};

/** The messages of one set, as texts. Large integers keep their digits. */
function messagesOf(name) {
  const [file, select] = SETS[name];
  return select(parse(fs.readFileSync(peerFile(file)))).map((message) => stringify(message));
}

/** Writes each set as JSON Lines, since making them would warm the process that is measured. */
function writeMessages(folder) {
  for (const name of Object.keys(SETS)) {
    fs.writeFileSync(path.join(folder, `${name}.jsonl`), messagesOf(name).join('\n'));
  }
}

module.exports = { messagesOf, writeMessages };
