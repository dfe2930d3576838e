// The traffic table as an SVG. It has no background and only mid-tones, which read on a light page
// and on a dark one: an image cannot know the theme of the page that shows it.
const INK = '#747c87';
const SERIES_COLOURS = ['#2f81f7', '#d9730d', '#1f9d6b', '#a371f7', '#db5a8c'];

const WIDTH = 760;
const PLOT = { left: 130, right: WIDTH - 130, top: 104 };
const BAR = { height: 20, pitch: 25 };
const EARLY_HEIGHT = 4;
const GROUP_GAP = 18;

function escapeXml(content) {
  return content.replace(/[<>&"]/g, (character) => `&#${character.charCodeAt(0)};`);
}

function text(x, y, content, attributes = '') {
  return `<text x="${x}" y="${y}" ${attributes}>${escapeXml(content)}</text>`;
}

function box(x, y, width, height, colour) {
  return `<rect x="${x}" y="${y}" width="${width}" height="${height}" fill="${colour}"/>`;
}

function verticalLine(x, top, bottom, attributes) {
  return `<path d="M${x} ${top}V${bottom}" stroke="${INK}" ${attributes}/>`;
}

function colourOf(index) {
  return SERIES_COLOURS[index % SERIES_COLOURS.length];
}

function legend(series) {
  return series.flatMap(({ name }, index) => {
    const x = PLOT.left + index * 124;
    return [box(x, 58, 12, 12, colourOf(index)), text(x + 18, 69, name)];
  });
}

/** The bars of one job, one for each series. */
function group(series, job, top, xOf) {
  const middle = top + (series.length * BAR.pitch) / 2 + 3;
  const label = series[0].jobs[job].name;
  return [
    text(PLOT.left - 12, middle, label, 'text-anchor="end" font-size="15" font-weight="600"'),
    ...series.flatMap(({ jobs }, index) => {
      const { early, warm: speed } = jobs[job];
      const y = top + index * BAR.pitch;
      // A figure that would lie across the built-in's line goes past it.
      const crowded = speed < 1 && xOf(1) - xOf(speed) < 130;
      return [
        box(PLOT.left, y, xOf(speed) - PLOT.left, BAR.height - EARLY_HEIGHT - 1, colourOf(index)),
        box(PLOT.left, y + BAR.height - EARLY_HEIGHT, xOf(early) - PLOT.left, EARLY_HEIGHT, INK),
        // The line would be lost against a bar without a pale edge.
        ...(speed > 1 ? [box(xOf(1) - 2, y, 4, BAR.height, '#fff')] : []),
        text(
          xOf(crowded ? 1 : speed) + 6,
          y + 13,
          `${speed.toFixed(1)}× (early ${early.toFixed(1)}×)`,
          'font-weight="600"',
        ),
      ];
    }),
  ];
}

/** `series` has a `{ name, setCount, jobs: [{ name, early, warm }] }` for each version of Node. */
function drawChart(series, hardware) {
  const [{ jobs, setCount }] = series;
  const fastest = Math.max(
    1,
    ...series.flatMap((each) => each.jobs.map(({ early, warm }) => Math.max(early, warm))),
  );
  const xOf = (speed) => Math.round(PLOT.left + ((PLOT.right - PLOT.left) * speed) / fastest);
  const groupPitch = series.length * BAR.pitch + GROUP_GAP;
  const bottom = PLOT.top + jobs.length * groupPitch - GROUP_GAP + 4;
  const height = bottom + 32;
  const title = "Speed on a service's traffic, against the built-in JSON";
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${height}" viewBox="0 0 ${WIDTH} ${height}" role="img" font-family="system-ui, Helvetica, Arial, sans-serif" font-size="13" fill="${INK}">`,
    `<title>${title}</title>`,
    text(PLOT.left, 22, title, 'font-size="18" font-weight="600"'),
    text(
      PLOT.left,
      43,
      `Geometric mean over ${setCount} sets of messages. Thick: warm. Thin: a process's first 20 MB.`,
    ),
    ...legend(series),
    ...jobs.flatMap((_, job) => group(series, job, PLOT.top + job * groupPitch, xOf)),
    verticalLine(PLOT.left, PLOT.top - 6, bottom, ''),
    verticalLine(xOf(1), PLOT.top - 8, bottom, 'stroke-width="2" stroke-dasharray="5 3"'),
    text(xOf(1), PLOT.top - 13, 'built-in = 1.0', 'text-anchor="middle" font-weight="600"'),
    text(PLOT.left, bottom + 22, hardware, 'font-size="12"'),
    '</svg>\n',
  ].join('\n');
}

module.exports = { drawChart };
