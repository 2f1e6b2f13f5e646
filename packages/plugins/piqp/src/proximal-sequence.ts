/** The subproblems of one program: posing each, and moving on from its accepted candidate. */
import type { Parts, Point, Solution, Start, Step, Subproblem } from '@proxloop/core';
import { distance } from '@proxloop/linalg';
import { augmentedLagrangian } from './augmented-lagrangian.js';
import type { DampedStep, InteriorStep, Progress, ProximitySchedule } from './contracts.js';
import { ASSESSED } from './program/kernels.js';
import type { ResidentPoint } from './program/resident-point.js';
import type { ScaledProgram } from './program/scaled-program.js';

const NO_RESIDUALS = { primal: Infinity, dual: Infinity };

export class ProximalSequence {
  readonly schedule: ProximitySchedule;
  /** Where the last accepted candidate stands. */
  progress?: Progress;
  /** Where the inner solver starts. */
  private start: Start;

  constructor(
    readonly program: ScaledProgram,
    start: Start,
    private readonly parts: Parts,
    private readonly pointWeight = 1,
  ) {
    const { centre } = program.workspace;
    program.scale(start, centre);
    this.schedule = parts.startStepSize('proximity');
    this.start = { x: centre.x, y: centre.y, z: centre.z, warm: start.warm };
  }

  /** Before the first subproblem, moves the centre to a point in the program's units. */
  startFrom(point: Point): void {
    this.program.workspace.centre.assign(point);
    this.start = { ...this.start, warm: true };
  }

  subproblem(): Subproblem {
    const { program, start } = this;
    const { centre } = program.workspace;
    const { rho, delta } = this.weights();
    const recentre = start.warm ? undefined : (point: Point) => centre.assign(point);
    const view = { program, centre, rho, delta, recentre };
    // With these two, `residual <= sigma residualScale` is criterion (B) of Rockafellar's paper and
    // a summable `errorWeight residual` is its (A), both in the norm of the proximal terms.
    const modulus = Math.min(rho, delta);
    const residualScale = ({ x, y = centre.y, z = centre.z }: Step) => {
      const multipliers = distance(y, centre.y) ** 2 + distance(z, centre.z) ** 2;
      return Math.sqrt(modulus * (rho * distance(x, centre.x) ** 2 + delta * multipliers));
    };
    return {
      forms: {
        proximalQuadratic: () => ({ view, start }),
        composite: () => augmentedLagrangian(view, start, this.parts.evaluations),
      },
      facts: {
        residualScale,
        errorWeight: () => 1 / Math.sqrt(modulus * delta),
        lastResiduals: () => this.progress ?? NO_RESIDUALS,
      },
      vetoes: ({ error }, { candidate }) =>
        error === undefined && (candidate as DampedStep).damped === true,
    };
  }

  /** Lets the schedule move the centre, and returns the candidate in the user's units. */
  accept({ candidate, trial }: Solution): Step {
    const { program, schedule } = this;
    const { centre, answer } = program.workspace;
    const { rho, delta } = this.weights();
    const point = this.settle(candidate);
    const progress = this.assess(point, candidate, trial.iteration);
    const moves = schedule.advance(progress);
    if (moves.point) {
      centre.x.set(point.x);
    }
    if (moves.multipliers) {
      centre.assignMultipliers(point.y, point.z);
    }
    this.progress = progress;
    this.start = { x: point.x, y: point.y, z: point.z, warm: true };
    program.unscale(point, answer);
    const excess = Math.max(progress.primalExcess, progress.dualExcess, progress.gapExcess);
    return {
      x: answer.x,
      y: answer.y,
      z: answer.z,
      // Beside a solved subproblem a verdict is cheap, and it finds a ray before x outgrows it.
      promising: excess <= 2 || trial.iteration > 1 || progress.complementarityFall === undefined,
      stepSizes: { rho, delta, ...candidate.stepSizes },
    };
  }

  private weights() {
    return { rho: this.pointWeight * this.schedule.rho, delta: this.schedule.delta };
  }

  /** The candidate in kernel memory, with its products. */
  private settle(candidate: InteriorStep): ResidentPoint {
    if (candidate.interior !== undefined) {
      return candidate.interior.point;
    }
    const { iterate } = this.program.workspace;
    iterate.assign(candidate);
    iterate.multiply();
    return iterate;
  }

  private assess(point: ResidentPoint, { interior }: InteriorStep, steps: number): Progress {
    const { workspace, original } = this.program;
    const { kernels, address, assessment } = workspace;
    const { absolute, relative } = this.parts.tolerance;
    const out = assessment.byteOffset;
    kernels.assess(address, point.address, original.constant, absolute, relative, out);
    return {
      primal: interior?.primalResidual ?? assessment[ASSESSED.primal],
      dual: assessment[ASSESSED.dual],
      primalExcess: assessment[ASSESSED.primalExcess],
      dualExcess: assessment[ASSESSED.dualExcess],
      gapExcess: assessment[ASSESSED.gapExcess],
      complementarityFall: interior?.lastComplementarity
        ? 1 - interior.complementarity / interior.lastComplementarity
        : undefined,
      innerIterations: steps,
    };
  }
}
