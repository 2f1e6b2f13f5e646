import { box, createProblem, qcqp, quadratic } from 'proxloop';

const disc = {
  P: [
    [2, 0],
    [0, 2],
  ],
  constant: -2,
};

export default [
  {
    name: 'a linear function on a disc, with its optimum stated',
    problem: createProblem({
      terms: [quadratic({ q: [1, 1] }), box({ lower: [-0.2, -3], upper: 3 })],
      inequalities: [quadratic(disc)],
      optimum: -1.6,
    }),
    objective: -1.6,
    x: [-0.2, -1.4],
    tolerance: 1e-4,
  },
  {
    name: 'the nearest point of a disc, with no bounds',
    problem: qcqp({
      objective: {
        P: [
          [1, 0],
          [0, 1],
        ],
        q: [-3, -3],
      },
      constraints: [disc],
    }),
    objective: -5,
    x: [1, 1],
    tolerance: 1e-4,
  },
];
