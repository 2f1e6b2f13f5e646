import { conversions, type Measure, type Measures } from '../contracts/measures.js';
import type { Step } from '../contracts/steps.js';
import type { Subproblem, Trial } from '../contracts/subproblem.js';
import { ConfigurationError } from '../errors.js';

/** The candidates of one subproblem, in turn. One object serves them all. */
export class CurrentTrial implements Trial {
  iteration = 0;
  candidate!: Step;

  constructor(
    private readonly subproblem: Pick<Subproblem, 'facts' | 'convexity'>,
    readonly outerIteration: number,
  ) {}

  /** Takes the measure from the method's facts, the candidate's certificates, or a conversion. */
  readonly read = <Name extends Measure>(name: Name): Measures[Name] => {
    const { facts, convexity } = this.subproblem;
    const fact = facts?.[name];
    if (fact !== undefined) {
      return fact(this.candidate);
    }
    const certificate = this.candidate.measures?.[name];
    if (certificate !== undefined) {
      return certificate();
    }
    const conversion = conversions[name];
    if (conversion === undefined || (conversion.needsConvexity && convexity === undefined)) {
      throw new ConfigurationError(
        `the measure '${name}' was read, but no part supplies it. A part must list what it reads in 'needs', and supply all that it lists in 'gives' and 'facts'.`,
      );
    }
    return conversion.convert(this.read, convexity!);
  };
}
