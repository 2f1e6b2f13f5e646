// The performance profile of Dolan and Moré, "Benchmarking optimization software with performance
// profiles", on warm times.
import { secondsOf } from './summary.mjs';

const WIDTH = 760;
const HEIGHT = 440;
const PLOT = { left: 72, right: 560, top: 64, bottom: 376 };
/** Okabe and Ito's colours, which colour-blind readers can tell apart. */
const COLOURS = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9', '#000000'];
const LABEL_SPACING = 20;

/** For each solver, its time over the fastest solver's on each problem that it solved, in order. */
export function profileCurves(problems) {
  const solvers = problems[0].map(({ solver }) => solver);
  const fastest = problems.map((records) =>
    Math.min(...solvers.map((solver) => secondsOf(records, solver) ?? Infinity)),
  );
  return solvers.map((solver) => ({
    solver,
    ratios: problems
      .map((records, index) => secondsOf(records, solver) / fastest[index])
      .filter(Number.isFinite)
      .sort((first, second) => first - second),
  }));
}

const rounded = (coordinate) => Number(coordinate.toFixed(1));

function text(x, y, content, attributes) {
  const escaped = content.replace(/[<>&]/g, (character) => `&#${character.charCodeAt(0)};`);
  return `<text x="${rounded(x)}" y="${rounded(y)}" ${attributes}>${escaped}</text>`;
}

/** Round factors from 1 to just past `largest`. */
function ticksUpTo(largest) {
  const multiples = largest < 200 ? [1, 2, 5] : [1];
  const ticks = [];
  while (ticks.length < 2 || ticks.at(-1) <= largest) {
    const decade = Math.floor(ticks.length / multiples.length);
    ticks.push(multiples[ticks.length % multiples.length] * 10 ** decade);
  }
  return ticks;
}

function axes(ticks, toX, toY) {
  const { left, right, top, bottom } = PLOT;
  const gridLine = (path) => `<path d="${path}" stroke="#e3e3e3" fill="none"/>`;
  const centred = 'text-anchor="middle"';
  return [
    ...ticks.flatMap((tick) => [
      gridLine(`M${toX(tick)} ${top}V${bottom}`),
      text(toX(tick), bottom + 20, `${tick}×`, centred),
    ]),
    ...[0, 20, 40, 60, 80, 100].flatMap((percent) => [
      gridLine(`M${left} ${toY(percent / 100)}H${right}`),
      text(left - 10, toY(percent / 100) + 4, `${percent}%`, 'text-anchor="end"'),
    ]),
    text(
      (left + right) / 2,
      bottom + 46,
      "Warm time, as a multiple of the fastest solver's",
      centred,
    ),
    text(-(top + bottom) / 2, 20, 'Problems solved', `${centred} transform="rotate(-90)"`),
  ];
}

/** The height of each curve's label: at its end, but moved as far as needed to clear the others. */
function labelHeights(ends) {
  const order = [...ends.keys()].sort((first, second) => ends[first] - ends[second]);
  const heights = [];
  let above = -Infinity;
  order.forEach((curve, rank) => {
    const lowest = PLOT.bottom - LABEL_SPACING * (order.length - 1 - rank);
    above = Math.min(Math.max(ends[curve], above + LABEL_SPACING), lowest);
    heights[curve] = above;
  });
  return heights;
}

export function drawProfile(problems, collection) {
  const { left, right, top, bottom } = PLOT;
  const total = problems.length;
  const curves = profileCurves(problems);
  const ticks = ticksUpTo(Math.max(1, ...curves.flatMap(({ ratios }) => ratios)));
  const toX = (ratio) =>
    rounded(left + ((right - left) * Math.log(ratio)) / Math.log(ticks.at(-1)));
  const toY = (share) => rounded(bottom - (bottom - top) * share);
  const heights = labelHeights(curves.map(({ ratios }) => toY(ratios.length / total)));
  const drawn = curves.map(({ solver, ratios }, index) => {
    const colour = COLOURS[index % COLOURS.length];
    const ties = ratios.filter((ratio) => ratio === 1).length;
    const steps = ratios.map((ratio, rank) => `H${toX(ratio)}V${toY((rank + 1) / total)}`);
    const path = `M${left} ${toY(ties / total)}${steps.slice(ties).join('')}H${right}`;
    const label = `${solver}: ${ratios.length} solved`;
    return [
      `<path d="${path}" fill="none" stroke="${colour}" stroke-width="${index === 0 ? 3 : 2}"/>`,
      text(right + 10, heights[index] + 4, label, `fill="${colour}" font-weight="bold"`),
    ];
  });
  const title = `${collection}: performance profile, ${total} problems`;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${HEIGHT}" viewBox="0 0 ${WIDTH} ${HEIGHT}" font-family="sans-serif" font-size="13" fill="#333333">`,
    `<rect width="${WIDTH}" height="${HEIGHT}" fill="#ffffff"/>`,
    text(left, 26, title, 'font-size="16" font-weight="bold"'),
    text(left, 46, 'Higher and further left is better', 'fill="#666666"'),
    ...axes(ticks, toX, toY),
    // The first solver is drawn last, on top.
    ...drawn.reverse().flat(),
    '</svg>\n',
  ].join('\n');
}
