/** Readings of a problem in rescaled variables, so that methods need not care for the data's units. */
import {
  compositeForm,
  splitForm,
  type Evaluations,
  type Form,
  type Forms,
  type Problem,
  type Reading,
} from '@proxloop/core';

/**
 * The problem must have a judge of its own, and no nonsmooth term with an operator.
 *
 * @param units - The problem's x is the method's, times these.
 * @param rescaled - Makes the problem in the method's variables.
 * @param admit - Checks a start in those variables, and may repair it.
 */
export function readingsInUnits(
  units: Float64Array,
  rescaled: () => Problem,
  admit: (x: Float64Array) => void,
): Problem['readings'] {
  function reading<Name extends 'split' | 'composite'>(form: Form<Name>) {
    return (evaluations: Evaluations): Reading<Forms[Name]> => ({
      ...(form.read(rescaled(), evaluations) as Reading<Forms[Name]>),
      enter(start) {
        const x = start.x.map((entry, index) => entry / units[index]);
        admit(x);
        return { x, warm: start.warm };
      },
      leave: ({ x }) => ({ x: x.map((entry, index) => entry * units[index]) }),
    });
  }
  return { split: reading(splitForm), composite: reading(compositeForm) };
}
