import { createSolver, qp } from 'proxloop';

const OPTIONS = { tolerance: { absolute: 1e-8, relative: 1e-9 } };

/** Nothing is kept from one solve to the next, not even the composed solver. */
export function load({ preset }) {
  return (data) => () => {
    const solver = createSolver(preset === undefined ? undefined : { preset });
    const { status, objective, x, iterations } = solver.solve(qp(data), OPTIONS);
    return { status, objective, x, iterations: iterations.outer };
  };
}
