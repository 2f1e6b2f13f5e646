// The abstract of Eckstein and Yu claims that relaxation and an accelerated inner loop each cut the
// work of an inexact ALM on lassos. Their tables were not available, so the instances are ours.
import { correlatedLasso, MOST_SWEEPS, plateaus, sweeps, tuned } from './defbal/experiment.mjs';

const TUNED = {
  admm: { preset: 'admm' },
  'admm, alpha 1.6': { preset: 'admm', outer: { overRelaxation: 1.6 } },
  'alm-altmin': { preset: 'alm-altmin' },
  'alm-ar-altmin': { preset: 'alm-ar-altmin' },
  'alm-fista-cd': { preset: 'alm-fista-cd' },
  defbal: { preset: 'defbal' },
};

function measure(problem) {
  const runs = Object.entries(TUNED).map(([name, config]) => [name, tuned(problem, config)]);
  const { penalty } = runs[0][1];
  const shown = (count) => (count === Infinity ? `over ${MOST_SWEEPS}` : count);
  return {
    "ADMM's best c": Number(penalty.toPrecision(2)),
    ...Object.fromEntries(runs.map(([name, { count }]) => [name, shown(count)])),
    'defbal-auto, untuned': shown(sweeps(problem, { preset: 'defbal-auto' })),
    'admm, 10 x that c': shown(sweeps(problem, TUNED.admm, 10 * penalty)),
    'defbal, 10 x that c': shown(sweeps(problem, TUNED.defbal, 10 * penalty)),
  };
}

export function run() {
  const columns = Object.entries({
    wide: correlatedLasso(100, 400, 0),
    'wide, correlated': correlatedLasso(50, 1000, 0.8),
    tall: correlatedLasso(400, 100, 0),
    'tall, correlated': correlatedLasso(400, 100, 0.9),
    'total variation': plateaus(),
  }).map(([name, problem]) => [name, measure(problem)]);
  const rowOf = (method) =>
    Object.fromEntries(columns.map(([name, counts]) => [name, counts[method]]));
  console.log('Sweeps until every residual is below 1e-6, with c tuned for each method:');
  console.table(
    Object.fromEntries(Object.keys(columns[0][1]).map((method) => [method, rowOf(method)])),
  );
  const wins = (rival) => columns.filter(([, counts]) => counts.defbal < counts[rival]).length;
  console.log(
    'The paper (abstract only): the two innovations together beat the plain inexact ALM.',
  );
  console.log(
    `Ours: defbal beats alm-altmin on ${wins('alm-altmin')} of ${columns.length} problems,`,
  );
  console.log(
    `tuned ADMM on ${wins('admm')}, and over-relaxed ADMM on ${wins('admm, alpha 1.6')}.`,
  );
}
