import { classics, definePlugin } from 'proxloop';
import { tightening } from './criterion.js';
import { gradientSteps } from './inner.js';
import { jacobi } from './metric.js';
import { effort } from './penalty.js';
import { extragradient } from './scheme.js';

export default definePlugin({
  name: 'demo',
  core: '^0.1.0',
  includes: [classics],
  parts: {
    outer: { 'demo-extragradient': extragradient },
    inner: { 'demo-gradient': gradientSteps },
    criterion: { 'demo-tightening': tightening },
    stepSize: { penalty: { 'demo-effort': effort } },
    metric: { 'demo-jacobi': jacobi },
  },
  presets: {
    demo: {
      description: 'The hybrid proximal extragradient method.',
      config: { outer: 'demo-extragradient' },
    },
    'demo-fista': {
      description: 'The same, with FISTA inside.',
      config: { preset: 'demo', inner: 'accelerated-gradient' },
    },
  },
});
