// A plugin with a form, a role, a kind of metric and a measure that the testkit has never met.
import { classics } from '@proxloop/classics';
import { createProblem, kktJudge } from '@proxloop/core';
import { assertPassed, checkPlugin, formatReport, standardProblems } from '@proxloop/testkit';
import { expect, test } from 'vitest';
import { namesOf, pluginWith } from './support.js';

const exponential = {
  value: ([x]) => Math.exp(x) - 2 * x,
  gradient: ([x], out) => out.fill(Math.exp(x) - 2),
};
const known = {
  name: 'exp(x) - 2x',
  problem: createProblem({ terms: [exponential], dimension: 1 }),
  x: [Math.LN2],
  objective: 2 - 2 * Math.LN2,
};

class Halving {
  #share = 0.5;
  cut(low, high) {
    return low + this.#share * (high - low);
  }
}

function bisection({ judge = (honest) => honest, width = 1 } = {}) {
  const read = (problem, evaluations) =>
    problem.dimension === 1
      ? { view: problem.terms[0].function, judge: judge(kktJudge(problem, evaluations)) }
      : 'it has more than one variable';
  function* iterate(view, start, parts) {
    const rule = parts.startStepSize('cut');
    let [low, high] = parts.startMetric('bracket');
    const slope = new Float64Array(1);
    for (;;) {
      const x = Float64Array.of(rule.cut(low, high));
      view.gradient(x, slope);
      [low, high] = slope[0] > 0 ? [low, x[0]] : [x[0], high];
      yield { x, measures: { distance: () => width * (high - low), low: () => low } };
    }
  }
  const part = (made) => ({ description: 'Under test.', create: () => Object.freeze(made) });
  const defaults = { stepSize: { cut: 'halving' }, metric: 'wide' };
  return {
    name: 'bisection',
    core: '^0.1.0',
    forms: [{ name: 'line', read }],
    parts: {
      outer: { bisection: part({ form: 'line', gives: ['distance', 'low'], defaults, iterate }) },
      stepSize: { cut: { halving: part({ role: 'cut', start: () => new Halving() }) } },
      metric: { wide: part({ kind: 'bracket', start: () => [-8, 8] }) },
    },
    presets: { bisection: { description: 'Under test.', config: { outer: 'bisection' } } },
  };
}

test('without a problem of its form, each part and the preset fail', () => {
  const report = checkPlugin(bisection());
  expect(namesOf(report)).toEqual(['runs', 'runs', 'runs', 'runs']);
  expect(formatReport(report)).toMatch(/more than one variable\. Give 'problems'/);
});

test('with one it passes, and what could not be checked is reported', () => {
  const report = assertPassed(checkPlugin(bisection(), { problems: [known] }));
  expect(namesOf(report, 'passed')).toContain('gives distance');
  expect(namesOf(report, 'skipped')).toEqual(['gives low', 'contract', 'contract']);
});

test('a false certificate is caught in a form of its own', () => {
  const report = checkPlugin(bisection({ width: 0.1 }), { problems: [known] });
  expect(namesOf(report)).toEqual(['gives distance']);
});

test('a judge that grants solved too soon is caught', () => {
  const judge = (honest) => (step) => honest(step, { absolute: 0.5, relative: 0 });
  expect(namesOf(checkPlugin(bisection({ judge }), { problems: [known] }))).toContain(
    'solved is true',
  );
});

test.for([
  [1, 'passed'],
  [1e-3, 'failed'],
])('%d of a true gap has %s, in a form that is posed beside a known one', ([share, outcome]) => {
  const sound = classics.parts.outer['proximal-point'].create({});
  // The new form holds the composite view, and the modulus that turns a subgradient into a gap.
  function alsoWrapped(subproblem) {
    const { composite } = subproblem.forms;
    const view = { inside: composite().view, modulus: subproblem.convexity.modulus };
    return { ...subproblem, forms: { composite, wrapped: () => ({ ...composite(), view }) } };
  }
  function iterate(view, start, parts) {
    const loop = parts.startInner();
    const startInner = () => ({ solve: (subproblem) => loop.solve(alsoWrapped(subproblem)) });
    return sound.iterate(view, start, { ...parts, startInner });
  }
  const poses = { forms: { composite: {}, wrapped: {} }, convex: true };
  const defaults = { ...sound.defaults, inner: 'suspect', criterion: 'fixed-steps' };
  const plain = classics.parts.inner['proximal-gradient'].create({ keepMomentum: false });
  const start = (parts) => ({
    *iterate({ inside, modulus }, from) {
      for (const step of plain.start(parts).iterate(inside, from)) {
        const gap = () => (share * Math.hypot(...step.measures.subgradient()) ** 2) / (2 * modulus);
        yield { ...step, measures: { gap } };
      }
    },
  });
  const plugin = pluginWith('inner', () => ({ ...plain, form: 'wrapped', gives: ['gap'], start }));
  plugin.forms = [{ name: 'wrapped', read: () => 'only a scheme poses those' }];
  plugin.parts.outer = { host: { create: () => ({ ...sound, poses, defaults, iterate }) } };
  expect(namesOf(checkPlugin(plugin), outcome)).toContain('gives gap');
});

test.for(standardProblems())('no point near the stated minimiser of $name is better', (known) => {
  const objective = (x) =>
    known.problem.terms.reduce((sum, { function: outer, operator, offset }) => {
      const image = operator ? new Float64Array(operator.rows) : x.slice();
      operator?.apply(x, image);
      return sum + outer.value(image.map((entry, index) => entry - (offset?.[index] ?? 0)));
    }, 0);
  const minimiser = Float64Array.from(known.x);
  expect(objective(minimiser)).toBeCloseTo(known.objective, 12);
  // Every move of -2 to 2 steps in each coordinate. The step is a power of two, so equalities hold.
  for (let code = 0; code < 5 ** 4; code++) {
    const moved = minimiser.map(
      (entry, index) => entry + ((Math.floor(code / 5 ** index) % 5) - 2) / 1024,
    );
    expect(objective(moved)).toBeGreaterThanOrEqual(known.objective - 1e-12);
  }
});
