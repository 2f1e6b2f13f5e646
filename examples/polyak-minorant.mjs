// Two feasibility problems, whose optimal value is known to be 0, by the Polyak minorant method.
import { createSolver } from 'proxloop';
import { randomLmi } from './polyak-minorant/lmi.mjs';
import { randomSocp } from './polyak-minorant/socp.mjs';

const solver = createSolver({ preset: 'restarted-apmm' });
const problems = [
  randomSocp({ variables: 20, equalities: 8, cones: 2 }),
  randomLmi({ order: 4, count: 2 }).problem,
];
for (const problem of problems) {
  const { status, objective, iterations } = solver.solve(problem, { tolerance: 1e-4 });
  console.log(
    `${problem.name}: ${status} at ${objective.toExponential(1)} in ${iterations.outer} steps`,
  );
}
