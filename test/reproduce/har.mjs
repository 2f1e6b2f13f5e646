// The logistic experiment of He, Jiang, Jiang, Zhang and Zhang, "History-aware adaptive high-order
// tensor regularization", which the paper shows as plots. Its CUTEst problems are not run.
import { distantStart, hessiansFor, MEMORIES, rosenbrock } from './har/experiment.mjs';
import { binaryData, meanLogistic, publicData } from './inexact-tensor/problems.mjs';

const compare = (problem, start) =>
  Object.fromEntries(
    Object.entries(MEMORIES).map(([name, rule]) => [name, hessiansFor(problem, rule, start)]),
  );

export function run() {
  console.log('Paper: HAR-C and HAR-S are comparable with ARC, and a small budget favours HAR-S.');
  console.log('Paper, mean Hessians on CUTEst: ARC 44.85, HAR-C(15) 55.95, HAR-S(5) 47.05.');
  console.log('Ours, Hessians to a gradient of 1e-8 (Infinity: over 200 iterations):');
  const rows = { Rosenbrock: compare(rosenbrock) };
  const sets = {
    synthetic: binaryData(1000, 40),
    a1a: publicData('a1a'),
    mushrooms: publicData('mushrooms.gz'),
  };
  for (const [name, data] of Object.entries(sets).filter(([, found]) => found)) {
    const { problem } = meanLogistic(data, 1e-5);
    rows[`${name}, from 0`] = compare(problem);
    rows[`${name}, from afar`] = compare(problem, distantStart(problem));
  }
  console.table(rows);
}
