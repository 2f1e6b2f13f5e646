/** Functions of neighbouring blocks of the variable, added up. */
import { checkFields, type SimpleFunction, type TermFunction } from '@proxloop/core';
import { describeValue, InputError } from '@proxloop/linalg';
import { toCount } from './imaging/shape.js';

export interface Summand {
  /** It needs a prox. */
  readonly function: TermFunction;
  /** How many entries it takes. Needed only if the function does not say. */
  readonly dimension?: number;
}

function lengthOfSummand(summand: Summand, field: string): number {
  checkFields(summand, ['function', 'dimension'], field);
  const outer = summand.function;
  if (typeof outer?.value !== 'function' || typeof outer.prox !== 'function') {
    throw new InputError(`${field}.function`, 'expected a function with a value and a prox');
  }
  const length = toCount((summand.dimension ?? outer.dimension)!, `${field}.dimension`);
  if (outer.dimension !== undefined && outer.dimension !== length) {
    const fault = `expected ${outer.dimension}, as its function takes, got ${length}`;
    throw new InputError(`${field}.dimension`, fault);
  }
  return length;
}

/**
 * f1(x1) + f2(x2) + ..., where x is x1, then x2, and so on. For sets it is their product. It has a
 * conjugate, a subgradient or a Jacobian of its prox if every summand has.
 */
export function separableSum(summands: readonly Summand[]): SimpleFunction {
  if (!(summands instanceof Array) || summands.length === 0) {
    throw new InputError('summands', `expected at least one, got ${describeValue(summands)}`);
  }
  let dimension = 0;
  const blocks = summands.map((summand, index) => {
    const from = dimension;
    dimension += lengthOfSummand(summand, `summands[${index}]`);
    return { outer: summand.function, from, to: dimension };
  });
  const allHave = (oracle: keyof TermFunction) =>
    blocks.every(({ outer }) => outer[oracle] !== undefined);

  const summed = (oracle: 'value' | 'conjugate') => (x: Float64Array) =>
    blocks.reduce((total, { outer, from, to }) => total + outer[oracle]!(x.subarray(from, to)), 0);

  const stepwise =
    (oracle: 'prox' | 'proxJacobian') => (x: Float64Array, step: number, out: Float64Array) => {
      for (const { outer, from, to } of blocks) {
        outer[oracle]!(x.subarray(from, to), step, out.subarray(from, to));
      }
    };

  function subgradient(x: Float64Array, out: Float64Array): void {
    for (const { outer, from, to } of blocks) {
      outer.subgradient!(x.subarray(from, to), out.subarray(from, to));
    }
  }

  const names = new Set(blocks.map(({ outer }) => outer.name ?? 'unnamed function'));
  return {
    name: [...names].join(' + '),
    dimension,
    value: summed('value'),
    prox: stepwise('prox'),
    proxJacobian: allHave('proxJacobian') ? stepwise('proxJacobian') : undefined,
    conjugate: allHave('conjugate') ? summed('conjugate') : undefined,
    subgradient: allHave('subgradient') ? subgradient : undefined,
    strongConvexity: allHave('strongConvexity')
      ? blocks.reduce((least, { outer }) => Math.min(least, outer.strongConvexity!), Infinity)
      : undefined,
    get convex() {
      return blocks.every(({ outer }) => outer.convex !== false);
    },
  };
}
