const { geometricMean } = require('./stats');

/** A table that also lines up as plain text. The first `labelColumns` are text, the rest figures. */
function table(header, rows, labelColumns = 1) {
  const widths = header.map((_, column) =>
    Math.max(3, ...[header, ...rows].map((row) => row[column].length)),
  );
  const align = (text, column, filler = ' ') =>
    column < labelColumns
      ? text.padEnd(widths[column], filler)
      : text.padStart(widths[column], filler);
  const rule = header.map((_, column) => align(':', column, '-'));
  return [header, rule, ...rows]
    .map((row) => `| ${row.map((text, column) => align(text, column)).join(' | ')} |`)
    .join('\n');
}

const ratio = (value) => value.toFixed(2);
const milliseconds = (seconds) => `${(seconds * 1000).toFixed(1)} ms`;
const megabytesPerSecond = (bytes, seconds) => (bytes / seconds / 1e6).toFixed(0);

function size(bytes) {
  if (bytes < 1e3) return `${bytes} B`;
  if (bytes < 1e4) return `${(bytes / 1e3).toFixed(1)} KB`;
  return bytes < 1e6 ? `${(bytes / 1e3).toFixed(0)} KB` : `${(bytes / 1e6).toFixed(1)} MB`;
}

/** A table of `speeds[document][column]`, closed by each column's geometric mean and worst. */
function speedTable(documents, columns, speeds, format = ratio) {
  const summary = (label, summarize) => [
    `**${label}**`,
    '',
    ...columns.map((_, column) => `**${format(summarize(speeds.map((row) => row[column])))}**`),
  ];
  return table(
    ['Document', 'Size', ...columns],
    [
      ...documents.map(({ name, bytes }, index) => [
        name,
        size(bytes.length),
        ...speeds[index].map((speed) => format(speed)),
      ]),
      summary('geometric mean', geometricMean),
      summary('worst', (values) => Math.min(...values)),
    ],
  );
}

module.exports = { megabytesPerSecond, milliseconds, ratio, size, speedTable, table };
