// Section 4 of Rebegoldi and Calatroni. Its results are plots, so its claims are checked one by one.
// An argument sets the side of the picture, 32 by default.
import { createSolver } from 'proxloop';
import { observe, SETTINGS, stepsToReach } from './sage-fista/experiment.mjs';

const VARIANTS = ['identity', 'scaled'].flatMap((metric) =>
  ['armijo', 'adaptive'].map((rule) => ({ metric, rule })),
);

function prepare(setting, side, tolerance) {
  const problem = observe(setting, side);
  const { objective } = createSolver().solve(problem, { tolerance, maxInnerIterations: 20_000 });
  return (variant) => stepsToReach(problem, objective, { ...setting, ...variant });
}

function claim(paper, holds, ours) {
  console.log(`The paper: ${paper}\n  Ours, ${holds ? 'reproduced' : 'NOT reproduced'}: ${ours}`);
}

function compareVariants(side) {
  const rows = Object.entries(SETTINGS).map(([name, setting]) => {
    const measure = prepare(setting, side, 1e-5);
    return [name, VARIANTS.map((variant) => measure(variant).steps)];
  });
  const labelled = (counts) =>
    Object.fromEntries(VARIANTS.map(({ metric, rule }, k) => [`${metric}, ${rule}`, counts[k]]));
  console.log(
    `Steps to a relative error of 1e-3 at ${side} x ${side}; Infinity is past the paper's limit:`,
  );
  console.table(Object.fromEntries(rows.map(([name, counts]) => [name, labelled(counts)])));

  const helped = rows.filter(([, counts]) => counts[2] < counts[0] && counts[3] < counts[1]);
  const names = helped.map(([name]) => name).join(', ');
  claim('scaling helps in every setting.', helped.length === rows.length, `it helps in ${names}.`);
  const [, , armijo, adaptive] = Object.fromEntries(rows).mri;
  claim(
    'Armijo steps cannot recover from a large L_0 (mri).',
    adaptive < armijo,
    `${armijo} steps, against ${adaptive} with growing steps.`,
  );
}

function compareDenoisers(side) {
  const measure = prepare(SETTINGS.moon, side, 1e-9);
  const base = { preset: 's-fista', metric: 'scaled', rule: 'armijo', error: 1e-6 };
  const convex = measure(base);
  const strong = measure({ ...base, preset: 'sage-fista' });
  const constant = measure({ ...base, metric: 'constant' });
  console.log('\nDenoising (moon), with Armijo steps, to a relative error of 1e-6:');
  claim(
    'using the modulus of strong convexity helps.',
    strong.steps < convex.steps,
    `${strong.steps} steps with it, ${convex.steps} without.`,
  );
  claim(
    'the constant metric needs fewer steps than the variable one.',
    constant.steps < convex.steps,
    `${constant.steps} steps against ${convex.steps}.`,
  );
  const ratio = constant.sweeps / convex.sweeps;
  claim(
    'its 500 steps take 34 times as long (3591 s against 106.5 s).',
    ratio > 10,
    `${ratio.toFixed(1)} times the sweeps to that error, with at most 200 a prox.`,
  );
}

export function run([side = 32] = []) {
  compareVariants(Number(side));
  compareDenoisers(Number(side));
}
