// What handlers do beyond plain reading and writing, on GitHub's webhooks.
const fs = require('node:fs');
const path = require('node:path');
const { ratio, table } = require('../lib/markdown');
const { MESSAGE_JOBS } = require('../lib/message-jobs');
const { messagesOf } = require('../lib/messages');
const { measureTraffic } = require('../lib/traffic');

module.exports = function webhooks({ quick, scratch }) {
  const file = path.join(scratch, 'webhooks.jsonl');
  fs.writeFileSync(file, messagesOf('webhooks').join('\n'));
  const rows = MESSAGE_JOBS.map(({ name }) => {
    const { early, warm, skipped } = measureTraffic(file, name, quick);
    return skipped ? [`${name}: ${skipped}`, '', ''] : [name, ratio(early), ratio(warm)];
  });
  return { blocks: ["The other's time over ours.", table(['Job', 'Early', 'Warm'], rows)] };
};
