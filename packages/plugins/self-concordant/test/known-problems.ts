import { graphicalLasso, poissonReconstruction } from '@proxloop/models';

// The penalty adds lambda to the covariance's diagonal, and takes it off the other entries.
const determinant = 1.1 ** 2 - 0.4 ** 2;

// Two pixels that stay apart have 1 - count / u -+ lambda = 0.
const counts = [3, 8];
const pixels = [3 / 0.8, 8 / 1.2];
const divergence = (count, k) => count * Math.log(count / pixels[k]) + pixels[k] - count;

export default [
  {
    name: 'a graph with one edge',
    problem: graphicalLasso({
      covariance: [
        [1, 0.5],
        [0.5, 1],
      ],
      lambda: 0.1,
    }),
    x: [1.1, -0.4, -0.4, 1.1].map((entry) => entry / determinant),
    objective: Math.log(determinant) + 2,
  },
  {
    name: 'two counted pixels',
    problem: poissonReconstruction({
      A: [
        [1, 0],
        [0, 1],
      ],
      counts,
      lambda: 0.2,
      variation: 'isotropic',
    }),
    x: pixels,
    objective: divergence(3, 0) + divergence(8, 1) + 0.2 * (pixels[1] - pixels[0]),
  },
];
