/**
 * Two ways to keep the factorisation from breaking down. Both pad the diagonal that is factorised,
 * and leave it to iterative refinement to take the padding out of the solutions.
 */
import type { InteriorKernels } from './kernels.js';

/** A solve's largest error in each block of equations, over what is allowed there. */
export interface Errors {
  readonly primal: number;
  readonly dual: number;
}

export interface Stabilizer {
  /** Whether solves must be checked. */
  readonly refines: boolean;
  /** Writes the diagonal to factorise, at this address. */
  writeDiagonal(diagonal: number, complementarity: number): void;
  /** Hears that the factorisation failed. Returns whether it has something stronger to try. */
  strengthen(): boolean;
  /** Hears, once for each factorisation, of a solve's worst error and of what refinement left. */
  review(unrefined: number, refined: Errors): void;
}

/** No padding until a factorisation fails, and one constant from then on. */
export class StaticStabilizer implements Stabilizer {
  refines = false;

  constructor(
    private readonly kernels: InteriorKernels,
    private readonly state: number,
    private readonly padding: number,
  ) {}

  writeDiagonal(diagonal: number): void {
    const padding = this.refines ? this.padding : 0;
    this.kernels.writeDiagonal(this.state, padding, padding, diagonal);
  }

  strengthen(): boolean {
    const wasPlain = !this.refines;
    this.refines = true;
    return wasPlain;
  }

  review(): void {}
}

/** The share of a sum that the guard takes to be rounding error. */
const ROUNDING = 3e-16;
/** Beyond the guard's levels each failure multiplies that share, and each success divides it. */
const ALARM = { rise: 30, fall: 3, most: 1e12, primalPadding: 1e-13, dualPadding: 1e-12 };
/** The padding of rows that precede their columns. More of it harms rows, and less harms columns. */
const CEILING = { first: 1e-6, least: 1e-14, most: 1e-3, change: 20 };
/** The padding of all columns, which spares the rows when variables run far from their bounds. */
const COLUMN_PADDING = { first: 1e-12, most: 1e-3, change: 100 };
/** An unrefined error above this turns the guard on. */
const WARNING_ERROR = 0.1;
/** A refined error above this, and this many times the other block's, moves the ceiling. */
const LOPSIDED_ERROR = 3;

/** Pads each pivot by the rounding error that threatens it: see assembly/interior/guard.ts. */
export class GuardedStabilizer implements Stabilizer {
  readonly refines = true;
  /** The guard costs three passes over A, and the cautious one slows ill-conditioned problems. */
  private level: 'off' | 'hopeful' | 'cautious';
  private alarm = 1;
  private ceiling = CEILING.first;
  private columnPadding = 0;

  /** @param positions - The address of the step at which each line is eliminated. */
  constructor(
    private readonly kernels: InteriorKernels,
    private readonly state: number,
    private readonly positions: number,
    failureIsCostly: boolean,
  ) {
    this.level = failureIsCostly ? 'hopeful' : 'off';
  }

  writeDiagonal(diagonal: number, complementarity: number): void {
    const { kernels, state, positions, level, alarm, ceiling } = this;
    const extra = alarm - 1;
    kernels.writeDiagonal(
      state,
      this.columnPadding + extra * ALARM.primalPadding,
      extra * ALARM.dualPadding,
      diagonal,
    );
    if (level !== 'off') {
      const credit = Number(level === 'hopeful');
      const rounding = alarm * ROUNDING;
      kernels.guardDiagonal(state, positions, rounding, ceiling, credit, complementarity, diagonal);
    }
  }

  strengthen(): boolean {
    if (this.level !== 'cautious') {
      this.level = this.level === 'off' ? 'hopeful' : 'cautious';
      return true;
    }
    const exhausted = this.alarm >= ALARM.most;
    this.alarm = exhausted ? 1 : this.alarm * ALARM.rise;
    return !exhausted;
  }

  review(unrefined: number, { primal, dual }: Errors): void {
    this.alarm = Math.max(1, this.alarm / ALARM.fall);
    if (this.level === 'off') {
      this.level = unrefined > WARNING_ERROR ? 'hopeful' : 'off';
    } else if (dual > LOPSIDED_ERROR * Math.max(1, primal)) {
      this.ceiling = Math.min(CEILING.most, this.ceiling * CEILING.change);
      this.columnPadding /= COLUMN_PADDING.change;
    } else if (primal > LOPSIDED_ERROR * Math.max(1, dual)) {
      this.ceiling = Math.max(CEILING.least, this.ceiling / CEILING.change);
      const raised = Math.max(COLUMN_PADDING.first, this.columnPadding * COLUMN_PADDING.change);
      this.columnPadding = Math.min(COLUMN_PADDING.most, raised);
    }
  }
}
