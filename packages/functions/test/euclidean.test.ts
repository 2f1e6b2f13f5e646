import { euclideanBall, l1Norm, l2Norm, secondOrderCone, separableSum, zeroSet } from 'proxloop';
import { checkFunction, formatReport } from 'proxloop/testkit';
import { expect, test } from 'vitest';

const sum = separableSum([{ function: l2Norm(), dimension: 2 }, { function: l1Norm([2]) }]);

test.for([
  ['the norm', l2Norm(2.5), [0, 3, 4], [0, 1.5, 2]],
  ['the norm, near zero', l2Norm(6), [0, 3, 4], [0, 0, 0]],
  ['the ball', euclideanBall(2.5), [0, 3, 4], [0, 1.5, 2]],
  ['the cone, from the side', secondOrderCone(), [0, 3, 4], [2.5, 1.5, 2]],
  ['the cone, from inside', secondOrderCone(), [6, 3, 4], [6, 3, 4]],
  ['the cone, from behind', secondOrderCone(), [-6, 3, 4], [0, 0, 0]],
  ['the set {0}', zeroSet(), [1, 2, 3], [0, 0, 0]],
  ['a separable sum', sum, [3, 4, 5], [2.4, 3.2, 3]],
])('%s has the prox worked out by hand, and passes the testkit', ([, outer, x, expected]) => {
  const out = new Float64Array(3);
  outer.prox(Float64Array.from(x), 1, out);
  expect([...out]).toEqual(expected.map((entry) => expect.closeTo(entry, 12)));
  const report = checkFunction(outer, { dimension: 3 });
  expect(report.passed, formatReport(report)).toBe(true);
});

test('a summand needs a length, and a radius may not be negative', () => {
  expect(() => separableSum([{ function: l2Norm() }])).toThrow(/summands\[0\]\.dimension/);
  expect(() => euclideanBall(-1)).toThrow(/^radius/);
});
