// The plugin is imported before the core, and nothing here imports reflect-metadata.
import demo from 'proxloop-plugin-demo';
import { classics, createSolver, lasso } from 'proxloop';
import { checkPlugin } from 'proxloop/testkit';

const solver = createSolver({ preset: 'demo' }, { plugins: [demo] });
let ownEvents = 0;
solver.on('demoStep', () => ownEvents++);
const X = [
  [1, 0],
  [0, 1],
];
const { status, x, config } = solver.solve(lasso({ X, y: [3, 0.5], lambda: 1 }), {
  tolerance: 1e-10,
});

console.log(
  JSON.stringify({
    status,
    x: [...x],
    parts: [
      config.outer,
      config.inner,
      config.criterion,
      config.stepSize.penalty,
      config.metric,
    ].map(({ use }) => use),
    ownEvents,
    hasSecondCore: demo.includes[0] !== classics,
    conforms: checkPlugin(demo).passed,
  }),
);
