// Tables 1 and 2 of Doikov and Nesterov, "Contracting proximal methods for smooth convex optimization".
import { firstOrder, secondOrder } from './contracting-proximal/experiment.mjs';

const TABLE_1 = [
  [1e-2, 339, 115, '74 (137)'],
  [1e-4, 12158, 350, '393 (1104)'],
  [1e-6, 96072, 854, '1081 (3780)'],
];
const TABLE_2 = [
  [1, 389, 112],
  [0.1, 482, 141],
];
const shown = ({ iterations }, limit) => (iterations < Infinity ? iterations : `over ${limit}`);

export function run() {
  console.log('Table 1, n = 500: iterations (products) to a gap of 1e-7, as paper | ours.');
  console.table(
    TABLE_1.map(([q, gradient, accelerated, contracting]) => {
      const ours = firstOrder(500, q, 120_000);
      return {
        q,
        gradient: `${gradient} | ${shown(ours.gradient, 120_000)}`,
        accelerated: `${accelerated} | ${ours.accelerated.iterations}`,
        contracting: `${contracting} | ${ours.contracting.iterations} (${ours.contracting.gradient})`,
      };
    }),
  );
  console.log(
    'Table 2, n = 50: iterations to a gap of 1e-8. The paper states no start, weights or accuracy.',
  );
  console.table(
    TABLE_2.map(([mu, cubic, contracting]) => {
      const ours = secondOrder(50, mu, 600);
      return {
        mu,
        'cubic Newton, paper | ours': `${cubic} | ${shown(ours.cubic, 600)}`,
        'contracting, paper': contracting,
        "ours, Algorithm 2's weights": shown(ours.scheduled, 600),
        'ours, A = k^3': shown(ours.polynomial, 600),
      };
    }),
  );
}
