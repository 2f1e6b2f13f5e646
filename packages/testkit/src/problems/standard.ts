/**
 * Tiny problems that are built backwards: the minimiser and its multipliers are chosen first, and
 * one piece of data is then set so that the optimality conditions hold.
 */
import { createProblem, type Problem } from '@proxloop/core';
import { box, l1Norm, leastSquares, logisticLoss, quadratic } from '@proxloop/functions';
import { lasso, qp } from '@proxloop/models';
import type { KnownProblem } from './known.js';

type Rows = number[][];

const inner = (a: number[], b: number[]) => a.reduce((sum, entry, at) => sum + entry * b[at], 0);
const product = (rows: Rows, x: number[]) => rows.map((row) => inner(row, x));
const transpose = (rows: Rows) => rows[0].map((_, column) => rows.map((row) => row[column]));
const sum = (...terms: Rows) => transpose(terms).map((row) => row.reduce((a, b) => a + b));
const scaled = (factor: number, x: number[]) => x.map((entry) => factor * entry);
const absoluteSum = (x: number[]) => inner(x, x.map(Math.sign));

/** Orthogonal. */
const ROTATION = [
  [0.5, 0.5, 0.5, 0.5],
  [0.5, -0.5, 0.5, -0.5],
  [0.5, 0.5, -0.5, -0.5],
  [0.5, -0.5, -0.5, 0.5],
];
const SINGULAR_VALUES = [0.8, 1.1, 1.5, 2];
const DESIGN = ROTATION.map((row, index) => scaled(SINGULAR_VALUES[index], row));
const GRAM = transpose(DESIGN).map((column) => product(transpose(DESIGN), column));
const CONSTRAINTS = [
  [1, 1, 1, 1],
  [1, -1, 0, 0.5],
  [0, 1, 2, -1],
];

/** The y for which |DESIGN w - y|^2 / 2 has the gradient `-pull` at x, and its value there. */
function balancedFit(x: number[], pull: number[]) {
  const misfit = product(ROTATION, pull).map((entry, index) => entry / SINGULAR_VALUES[index]);
  return { y: sum(product(DESIGN, x), misfit), value: inner(misfit, misfit) / 2 };
}

function known(name: string, problem: Problem, x: number[], objective: number): KnownProblem {
  return { name, problem, x, objective };
}

function sparseRegression(): KnownProblem {
  const x = [1.5, 0, -0.75, 0];
  const lambda = 0.6;
  const { y, value } = balancedFit(x, scaled(lambda, [1, 0.4, -1, -0.7]));
  return known('lasso', lasso({ X: DESIGN, y, lambda }), x, value + lambda * absoluteSum(x));
}

function smoothClassification(): KnownProblem {
  const x = [0.8, -1.2, 0.3, 0.6];
  const labels = [1, -1, -1];
  const margins = product(CONSTRAINTS, x).map((entry, index) => labels[index] * entry);
  const slopes = margins.map((margin, index) => -labels[index] / (1 + Math.exp(margin)));
  const q = scaled(-1, sum(product(GRAM, x), product(transpose(CONSTRAINTS), slopes)));
  const loss = absoluteSum(margins.map((margin) => Math.log1p(Math.exp(-margin))));
  const terms = [
    { function: logisticLoss(labels), operator: CONSTRAINTS },
    quadratic({ P: GRAM, q }),
  ];
  const objective = loss + inner(x, product(GRAM, x)) / 2 + inner(q, x);
  return known('logistic + quadratic', createProblem({ terms }), x, objective);
}

/** One equality, one row at its upper limit, one slack row, and one variable at its lower bound. */
function quadraticProgram(): KnownProblem {
  const x = [1, -0.5, 0, 0.75];
  const rows = product(CONSTRAINTS, x);
  const pull = sum(product(transpose(CONSTRAINTS), [-0.7, 0.9, 0]), [0, 0, -0.5, 0]);
  const q = scaled(-1, sum(product(GRAM, x), pull));
  const problem = qp({
    P: GRAM,
    q,
    A: CONSTRAINTS,
    lower: [rows[0], -Infinity, rows[2] - 1],
    upper: [rows[0], rows[1], rows[2] + 2],
    xLower: [-3, -3, 0, -3],
    xUpper: [3, 3, 3, Infinity],
  });
  return known('qp', problem, x, inner(x, product(GRAM, x)) / 2 + inner(q, x));
}

function linearSystem(): KnownProblem {
  const x = [1, -2, 0.5, 1.5];
  const q = scaled(-1, product(GRAM, x));
  const problem = createProblem({ terms: [quadratic({ P: GRAM, q })] });
  return known('positive definite quadratic', problem, x, inner(q, x) / 2);
}

function totalVariation(): KnownProblem {
  const differences = [
    [-1, 1, 0, 0],
    [0, -1, 1, 0],
    [0, 0, -1, 1],
  ];
  const x = [1, 1, -0.5, 0.25];
  const weight = 0.4;
  const { y, value } = balancedFit(
    x,
    scaled(weight, product(transpose(differences), [0.3, -1, 1])),
  );
  const terms = [leastSquares(DESIGN, y), { function: l1Norm(weight), operator: differences }];
  const objective = value + weight * absoluteSum(product(differences, x));
  return known('total variation', createProblem({ terms }), x, objective);
}

function boxedFit(): KnownProblem {
  const x = [1, 0.3, -1, -0.4];
  const { y, value } = balancedFit(x, [0.8, 0, -0.5, 0]);
  const terms = [leastSquares(DESIGN, y), box({ lower: -1, upper: 1 })];
  return known('least squares in a box', createProblem({ terms }), x, value);
}

/** The multiplier y = (1, 1, 1) / 3 proves it: A'y = (2/3, 1/3, 1, 1/6). */
function sparsestSolution(): KnownProblem {
  const x = [0, 0, 1.5, 0];
  const equal = { function: box({ lower: 0, upper: 0 }), operator: CONSTRAINTS };
  const terms = [l1Norm(), { ...equal, offset: product(CONSTRAINTS, x) }];
  return known('basis pursuit', createProblem({ terms }), x, absoluteSum(x));
}

/** Problems of four variables that between them have every form of the core. Each call makes new ones. */
export function standardProblems(): KnownProblem[] {
  return [
    sparseRegression(),
    smoothClassification(),
    quadraticProgram(),
    linearSystem(),
    totalVariation(),
    boxedFit(),
    sparsestSolution(),
  ];
}
