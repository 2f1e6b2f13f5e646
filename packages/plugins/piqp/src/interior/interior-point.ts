/** The iterate of Mehrotra's predictor-corrector method on one program, and its steps. */
import type { Evaluations, Start } from '@proxloop/core';
import type { BoundaryRule, ProximalQuadraticView } from '../contracts.js';
import { ASSESSED } from '../program/kernels.js';
import type { ResidentPoint } from '../program/resident-point.js';
import type { ScaledProgram } from '../program/scaled-program.js';
import { interiorKernels, type InteriorKernels } from './kernels.js';
import { NewtonSystem, type NewtonOptions } from './newton-system.js';

export interface InteriorOptions extends NewtonOptions {
  readonly correctors: number;
  readonly start: 'bounds' | 'origin';
}

export class InteriorPoint {
  readonly point: ResidentPoint;
  /** The mean product of a slack and its multiplier. Zero if there are no inequalities. */
  complementarity = 0;
  /** The lengths of the last step. */
  primalStep = 0;
  dualStep = 0;
  readonly sides: number;
  private readonly kernels: InteriorKernels;
  private readonly state: number;
  private readonly system: NewtonSystem;
  private primalAllowed = 0;
  private dualAllowed = 0;

  constructor(
    readonly program: ScaledProgram,
    private readonly options: InteriorOptions,
    private readonly boundary: BoundaryRule,
    evaluations: Evaluations,
  ) {
    const { workspace } = program;
    const { guestArea: state, iterate, centre } = workspace;
    const kernels = interiorKernels(workspace.arena);
    const free = kernels.arrange(state, workspace.address, iterate.address, centre.address);
    this.point = iterate;
    this.kernels = kernels;
    this.state = state;
    this.sides = kernels.listSides(state);
    this.system = new NewtonSystem(workspace, kernels, state, free, options, evaluations);
  }

  get primalResidual(): number {
    return this.kernels.primalResidual(this.state);
  }

  /** How far the point is from solving the subproblem. */
  residual({ rho, delta }: ProximalQuadraticView): number {
    this.kernels.linearise(this.state, rho, delta);
    return this.kernels.subproblemResidual(this.state);
  }

  /** Section IV-A of the paper: a least-squares point, shifted into the interior. */
  startCold({ rho, delta }: ProximalQuadraticView): boolean {
    const { kernels, state, system } = this;
    const fromOrigin = this.options.start === 'origin';
    kernels.poseStart(state, rho, delta, Number(fromOrigin));
    if (!system.factorise()) {
      return false;
    }
    system.solve();
    kernels.takeStart(state, delta);
    if (fromOrigin) {
      kernels.splitMultipliers(state);
    } else {
      kernels.negateSlacks(state);
    }
    kernels.shiftStart(state, fromOrigin ? 1e3 * (1 + kernels.activityNorm(state)) : Infinity);
    this.measureComplementarity();
    return true;
  }

  /** Starts from a given point, as far inside the bounds as its residuals call for. */
  startWarm(start: Start): void {
    const { point } = this;
    const { kernels, address, assessment } = this.program.workspace;
    point.assign(start);
    point.multiply();
    kernels.assess(address, point.address, 0, 1, 0, assessment.byteOffset);
    const residual = Math.max(assessment[ASSESSED.primal], assessment[ASSESSED.dual], 1e-9);
    this.kernels.startFromPoint(this.state, 0.1 * residual);
    this.measureComplementarity();
  }

  /** One predictor-corrector step. Returns false, and stays put, if the linear algebra fails. */
  step({ rho, delta }: ProximalQuadraticView): boolean {
    const { kernels, state, sides } = this;
    kernels.linearise(state, rho, delta);
    if (!this.system.factorise()) {
      return false;
    }
    this.primalAllowed = Math.max(0.01 * kernels.primalNormOf(state), 1e-12);
    this.dualAllowed = Math.max(0.01 * kernels.dualNormOf(state), 1e-12);
    kernels.aimAtZero(state);
    this.findDirection(sides === 0);
    if (sides > 0) {
      const predicted = kernels.complementarityAfter(state, this.primalStep, this.dualStep) / sides;
      const level = Math.min(1, predicted / this.complementarity) ** 3 * this.complementarity;
      kernels.aimAtLevel(state, level, 1);
      this.findDirection(true);
      this.correctCentrality(level);
    }
    const after = kernels.complementarityAfter(state, this.primalStep, this.dualStep);
    if (!Number.isFinite(after)) {
      return false;
    }
    kernels.advance(state, this.primalStep, this.dualStep);
    this.complementarity = sides > 0 ? after / sides : 0;
    return true;
  }

  /** Gondzio, "Multiple centrality corrections in a primal-dual method for linear programming". */
  private correctCentrality(level: number): void {
    const { kernels, state } = this;
    for (let count = 0; count < this.options.correctors; count++) {
      const { primalStep, dualStep } = this;
      if (Math.min(primalStep, dualStep) > 0.9) {
        return;
      }
      const reach = 0.3;
      const primalAim = Math.min(1, 1.08 * primalStep + reach);
      const dualAim = Math.min(1, 1.08 * dualStep + reach);
      kernels.aimAtBand(state, primalAim, dualAim, 0.1 * level, 10 * level);
      this.findDirection(true);
      const gain = this.primalStep + this.dualStep - primalStep - dualStep;
      if (!(gain > 0 && this.primalStep * this.dualStep > primalStep * dualStep)) {
        kernels.swapDirections(state);
        this.primalStep = primalStep;
        this.dualStep = dualStep;
        return;
      }
      if (gain < 0.05) return;
    }
  }

  /** Solves for the direction that has just been aimed, and sets the step lengths along it. */
  private findDirection(accurate: boolean): void {
    const { kernels, state } = this;
    kernels.formRightSide(state);
    this.system.solve(accurate ? this.primalAllowed : Infinity, this.dualAllowed);
    kernels.recover(state);
    this.primalStep = this.boundary(1 / kernels.primalBlockOf(state));
    this.dualStep = this.boundary(1 / kernels.dualBlockOf(state));
  }

  private measureComplementarity(): void {
    this.complementarity =
      this.sides > 0 ? this.kernels.complementarity(this.state) / this.sides : 0;
  }
}
