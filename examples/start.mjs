// Recovers a sparse signal with DEFBAL, and shows the iterations. The data are 16 noisy random
// measurements of 24 unknowns, of which four are not zero: 1.5, -2, 1 and -1.2.
import { readFileSync } from 'node:fs';
import { createSolver, lasso, printIterations } from 'proxloop';

const file = new URL('data/sparse-signal.json', import.meta.url);
const { X, y, lambda } = JSON.parse(readFileSync(file, 'utf8'));

console.log('A lasso by DEFBAL: relative-error ALM outside, Chambolle-Dossal inside.\n');
const solver = createSolver({ outer: 'relative-error-alm', inner: 'chambolle-dossal' });
printIterations(solver, (text) => process.stdout.write(text));
const result = solver.solve(lasso({ X, y, lambda }));

console.log(
  `\n${result.status}, with the objective ${result.objective.toPrecision(8)} and the weights`,
);
for (const [index, weight] of result.x.entries()) {
  if (weight !== 0) {
    console.log(`  w[${index}] = ${weight.toFixed(4)}`);
  }
}
process.exitCode = result.status === 'solved' ? 0 : 1;
