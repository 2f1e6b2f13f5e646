// HiGHS at its defaults, through the npm package's sparse interface, so that it parses no text.
import loadHighs from 'highs';
import { compressColumns, entriesOf } from './columns.mjs';

const COUNTERS = ['simplex_iteration_count', 'ipm_iteration_count', 'qp_iteration_count'];

function modelOf({ P, q, constant, A, lower, upper, xLower, xUpper }) {
  const sizes = { numCols: q.length, numRows: lower.length };
  const lowerTriangle = entriesOf(P).filter(([row, column]) => row >= column);
  const hessian = { format: 'triangular', dimension: q.length };
  return {
    ...sizes,
    offset: constant,
    colCost: q,
    colLower: xLower,
    colUpper: xUpper,
    rowLower: lower,
    rowUpper: upper,
    matrix: { format: 'csc', ...sizes, ...compressColumns(entriesOf(A), q.length) },
    ...(P && { hessian: { ...hessian, ...compressColumns(lowerTriangle, q.length) } }),
  };
}

export async function load() {
  const highs = await loadHighs();
  const codes = Object.entries(highs.constants.modelStatus);
  const statuses = new Map(codes.map(([name, code]) => [code, name]));
  statuses.set(highs.constants.modelStatus.optimal, 'solved');

  function solve(model, input) {
    model.options.set({ output_flag: false });
    model.passModel(input);
    model.run();
    return {
      status: statuses.get(model.getModelStatus()),
      objective: model.getObjectiveValue(),
      x: model.getSolution().colValue,
      iterations: COUNTERS.reduce((total, name) => total + Math.max(model.info.get(name), 0), 0),
    };
  }

  return (data) => {
    const input = modelOf(data);
    return () => {
      const model = highs.createModel();
      try {
        return solve(model, input);
      } finally {
        model.dispose();
      }
    };
  };
}
