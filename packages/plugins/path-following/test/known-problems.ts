import { maxCut } from 'proxloop';
import { cubeProblem, cycle, CYCLE_OPTIMUM } from './support.js';

const { problem, solution, optimum } = cubeProblem(3, 1);

export default [
  { name: 'l1 term on a cube', problem, x: solution, objective: optimum, tolerance: 1e-3 },
  {
    name: 'MAX-CUT of a pentagon',
    problem: maxCut({ weights: cycle(5) }),
    objective: CYCLE_OPTIMUM,
    tolerance: 1e-3,
  },
];
