// Compiled under `strict`. Each @ts-expect-error fails the compilation if its line is let through.
import demo from 'proxloop-plugin-demo';
import { createSolver, definePart, definePlugin, lasso } from 'proxloop';
import type { OuterScheme, Result } from 'proxloop';
import { checkPlugin, type Report } from 'proxloop/testkit';

declare module 'proxloop' {
  interface Events {
    heartbeat: { readonly beats: number };
  }
}

const beating = definePart({
  description: 'Emits an event of its own.',
  create: (): OuterScheme<'composite'> => ({
    form: 'composite',
    gives: [],
    *iterate(view, start, parts) {
      parts.emit('heartbeat', { beats: view.dimension });
      // @ts-expect-error The payload has the type that was merged in above.
      parts.emit('heartbeat', { beats: 'one' });
      // @ts-expect-error A built-in plugin's role keeps its type.
      parts.startStepSize('penalty').initial.toUpperCase();
      yield { x: start.x };
    },
  }),
});

const own = definePlugin({ name: 'own', parts: { outer: { beating } } });
const solver = createSolver({ preset: 'demo' }, { plugins: [demo, own] });
solver.on('heartbeat', ({ beats }) => beats.toFixed());
solver.on('demoStep', ({ penalty }) => penalty.toFixed());
solver.on('multiplierStep', ({ relaxation }) => relaxation.toFixed());
// @ts-expect-error No plugin has this event.
solver.on('heartbeet', () => undefined);
// @ts-expect-error The packed plugin's event has no such field.
solver.on('demoStep', ({ beats }) => beats);

export const result: Result = solver.solve(lasso({ X: [[1]], y: [3], lambda: 1 }));
// @ts-expect-error There is no such status.
export const converged = result.status === 'converged';
export const report: Report = checkPlugin(demo);
