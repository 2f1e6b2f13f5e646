import { classics } from '@proxloop/classics';
import { assertPassed, checkPart, checkPlugin } from '@proxloop/testkit';
import { describe, expect, test } from 'vitest';
import { namesOf, pluginWith } from './support.js';

const check = (kind, create, role?) =>
  checkPart(pluginWith(kind, create, role), { kind, role, name: 'suspect' });

const length = (x) => Math.hypot(...x);

/** Gradient descent. `measures` turns the gradient at a step into its certificates. */
function descent({ measures = (gradient) => ({ subgradient: () => gradient }), ...faults } = {}) {
  function* iterate(view, start) {
    const x = faults.inPlace ? start.x : start.x.slice();
    const gradient = new Float64Array(x.length);
    view.smooth.gradient(x, gradient);
    for (;;) {
      const stale = gradient.slice();
      x.set(x.map((entry, index) => entry - gradient[index] / view.smooth.lipschitz));
      view.smooth.gradient(x, gradient);
      yield { x, measures: measures(gradient, stale), final: length(gradient) < 1e-13 };
    }
  }
  return () => ({
    form: 'smooth',
    gives: faults.gives ?? ['subgradient'],
    refuses: ({ smooth }) => (smooth.lipschitz ? undefined : 'it needs a Lipschitz constant'),
    start: () => ({ iterate }),
  });
}

/** The proximal point method of `classics`, with each subproblem passed through `alter`. */
function scheme(alter = (subproblem) => subproblem, members = {}) {
  const sound = classics.parts.outer['proximal-point'].create({});
  const iterate = (view, start, parts) => {
    const startInner = () => {
      const loop = parts.startInner();
      return { solve: (subproblem) => loop.solve(alter(subproblem)) };
    };
    return sound.iterate(view, start, { ...parts, startInner });
  };
  return () => ({ ...sound, iterate, ...members });
}

const withSmooth = (changes) => (subproblem) => {
  const { view, start } = subproblem.forms.composite();
  const smooth = { ...view.smooth, ...changes(view.smooth) };
  return { ...subproblem, forms: { composite: () => ({ view: { ...view, smooth }, start }) } };
};

const criterion = (needs, test) => () => ({ needs, traits: ['relative'], start: () => test });
const halves = ({ read }) => read('residual') <= 0.5 * read('residualScale');
const BOTH = ['residual', 'residualScale'];

const penalty = (next, needs?) => () => ({
  role: 'penalty',
  needs,
  start: () => ({ initial: 1, next }),
});

const norm = (smallest) => () => ({
  kind: 'norm',
  start: () => () => ({
    apply: (x, out) => out.set(x.map((entry, index) => (index === 0 ? entry : 2 * entry))),
    smallest,
    largest: 2,
  }),
});

describe('a sound part passes', () => {
  test.for([
    ['outer', 'convexity', scheme()],
    ['inner', 'gives subgradient', descent()],
    ['criterion', 'needs', criterion(BOTH, halves)],
    [
      'stepSize',
      'contract',
      penalty((_, { read }) => 1 + read('residual'), ['residual']),
      'penalty',
    ],
    ['metric', 'contract', norm(1)],
  ])('%s', ([kind, name, create, role]) => {
    expect(namesOf(assertPassed(check(kind, create, role)), 'passed')).toContain(name);
  });
});

describe('a broken outer scheme is caught', () => {
  const overstated = (posed) => ({
    ...posed,
    convexity: { modulus: posed.convexity.modulus + 3, degree: 2 },
  });
  function* idle(view, start) {
    yield { x: start.x.slice() };
  }
  test.for([
    ['convexity', scheme(overstated)],
    ['convexity', scheme((posed) => ({ ...posed, convexity: undefined }))],
    [
      "subproblem's oracles",
      scheme(withSmooth(({ lipschitz }) => ({ lipschitz: 0.9 * lipschitz }))),
    ],
    ["subproblem's oracles", scheme(withSmooth(({ value }) => ({ value: (x) => 2 * value(x) })))],
    ['supplies its measures', scheme(undefined, { facts: ['residualScale', 'imagined'] })],
    ['needs', scheme(undefined, { needs: ['gap'] })],
    ['needs', scheme((posed) => ({ ...posed, vetoes: (_, { read }) => read('gap') < 0 }))],
    ['reaches the optimum', () => ({ form: 'composite', gives: [], iterate: idle })],
  ])('%s (%#)', ([name, create]) => {
    expect(namesOf(check('outer', create))).toContain(name);
  });
});

describe('a broken inner solver is caught', () => {
  const giving = (measure, value) =>
    descent({
      gives: [measure],
      measures: (gradient) => ({ [measure]: () => value(length(gradient)) }),
    });
  test.for([
    ['gives subgradient', descent({ measures: (_, stale) => ({ subgradient: () => stale }) })],
    ['gives residual', giving('residual', (size) => 0.9 * size)],
    [
      'gives epsilonResidual',
      giving('epsilonResidual', (size) => ({ norm: size / 2, epsilon: 0 })),
    ],
    ['gives gap', giving('gap', (size) => size ** 2 / 100)],
    ['gives distance', giving('distance', (size) => size / 10)],
    ['supplies its measures', descent({ gives: ['subgradient', 'gap'] })],
    ['inputs unchanged', descent({ inPlace: true })],
  ])('%s', ([name, create]) => {
    expect(namesOf(check('inner', create))).toContain(name);
  });

  // The least curvature of the standard smooth problems is 0.64.
  test.for([
    ['gap', (size) => size ** 2],
    ['distance', (size) => 2 * size],
  ])('but a true %s passes', ([measure, value]) => {
    const report = assertPassed(check('inner', giving(measure, value)));
    expect(namesOf(report, 'passed')).toContain(`gives ${measure}`);
  });

  test('one that writes to its view', () => {
    const sound = classics.parts.inner.cholesky.create({});
    const start = (parts) => ({
      *iterate(view, from) {
        const { value } = sound.start(parts).iterate(view, from).next();
        view.rightSide.fill(0);
        yield value;
      },
    });
    expect(() => assertPassed(check('inner', () => ({ ...sound, start })))).toThrow(
      /inputs unchanged: it wrote to view\.rightSide/,
    );
  });
});

describe('a broken criterion is caught', () => {
  function sharingState() {
    let count = 0;
    return { needs: [], start: () => ((count = 0), () => ++count % 7 < 2) };
  }
  test.for([
    ['needs', criterion(['residual'], halves)],
    ['needs', criterion([...BOTH, 'subgradient'], halves)],
    [
      'inputs unchanged',
      criterion(['subgradient'], ({ read }) => read('subgradient').fill(0).length > 0),
    ],
    ['inputs unchanged', criterion([], ({ candidate }) => (candidate.x[0] += 1e-12) !== 0)],
    ['contract', criterion([], () => ({ accepted: true, error: 2, allowed: 1 }))],
    ['runs share no state', sharingState],
  ])('%s (%#)', ([name, create]) => {
    expect(namesOf(check('criterion', create))).toContain(name);
  });
});

describe('a broken step-size rule is caught', () => {
  let calls = 0;
  const rule = (role, started) => () => ({ role, start: () => started });
  test.for([
    ['runs share no state', 'penalty', penalty(() => 1 + (calls++ % 97))],
    ['needs', 'penalty', penalty((_, { read }) => 1 + read('residual'))],
    ['contract', 'penalty', penalty((current) => current - 0.5)],
    ['contract', 'momentum', rule('momentum', { next: () => 1.01, reset() {} })],
    ['contract', 'lineSearch', rule('lineSearch', (evaluate) => (evaluate(0.2), 0.1))],
    ['inputs unchanged', 'restart', rule('restart', ({ previous }) => previous.fill(0).length < 0)],
  ])('%s of a %s rule', ([name, role, create]) => {
    expect(namesOf(check('stepSize', create, role))).toContain(name);
  });
});

test('a metric that overstates its least eigenvalue is caught, and the message says where', () => {
  expect(() => assertPassed(check('metric', norm(1.5)))).toThrow(
    /metric 'suspect', contract: x'Wx \/ x'x is 1, outside the stated 1.5 to 2 \(.*on 'lasso'\)/,
  );
});

describe('a part on which nothing could be checked fails', () => {
  test.for([
    ['stepSize', () => ({ role: 'unheard', start: () => 1 }), 'unheard', /no method has its slot/],
    ['criterion', criterion(['unheard'], () => true), undefined, /needs unheard/],
    ['inner', () => ({ ...descent()(), refuses: () => 'it is fussy' }), undefined, /it is fussy/],
  ])('%s', ([kind, create, role, reason]) => {
    const report = checkPlugin(pluginWith(kind, create, role));
    expect(() => assertPassed(report)).toThrow(/nothing could be checked/);
    expect(() => assertPassed(report)).toThrow(reason);
  });

  test('and so does an empty plugin', () => {
    expect(checkPlugin({ name: 'empty', core: '^0.1.0' }).passed).toBe(false);
  });
});

test('a mistyped part gets the nearest name', () => {
  expect(() => checkPart(classics, { kind: 'criterion', name: 'relativ' })).toThrow(/'relative'/);
});

test('a part is checked with the options that it is given', () => {
  const part = { kind: 'stepSize', role: 'penalty', name: 'constant' };
  expect(checkPart(classics, { ...part, options: { value: 2 } }).passed).toBe(true);
  expect(() => assertPassed(checkPart(classics, { ...part, options: { value: -2 } }))).toThrow(
    /-2/,
  );
});
