import { tvDenoise } from '@proxloop/models';

// Two plateaus of width 2 move towards each other by lambda / 2 each.
const rows = (low, high) => Array.from({ length: 3 }, () => [low, low, high, high]);

export default [
  {
    name: 'two plateaus',
    problem: tvDenoise({ image: rows(0, 1), lambda: 0.2 }),
    x: rows(0.1, 0.9).flat(),
    objective: 3 * (4 * 0.005 + 0.2 * 0.8),
  },
];
