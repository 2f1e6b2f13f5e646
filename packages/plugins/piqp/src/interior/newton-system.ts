/** Factorising and solving the reduced Newton system. assembly/interior/newton.ts derives it. */
import type { Evaluations } from '@proxloop/core';
import { analyseLdl, Arena, SparseLdl, type LdlMethod } from '@proxloop/linalg';
import type { Workspace } from '../program/workspace.js';
import type { InteriorKernels } from './kernels.js';

export interface NewtonOptions {
  readonly factorization: LdlMethod | 'auto';
  readonly refinement: 'on-failure' | 'as-needed';
  readonly maxRefinements: number;
  readonly staticRegularization: number;
}

/** Orders and analyses the system, unless an earlier run on this pattern has. */
function factorOf(
  workspace: Workspace,
  kernels: InteriorKernels,
  method: LdlMethod | 'auto',
  scratch: number,
): SparseLdl {
  const key = `mehrotra ${method}`;
  let factor = workspace.guests.get(key) as SparseLdl | undefined;
  if (factor === undefined) {
    const { size, arena } = workspace;
    const columnStarts = new Int32Array(arena.buffer, scratch, size + 1);
    const indices = scratch + columnStarts.byteLength;
    const count = kernels.writePattern(workspace.address, scratch, indices);
    const rowIndices = new Int32Array(arena.buffer, indices, count);
    const analysis = analyseLdl({ size, columnStarts, rowIndices }, { method });
    factor = new SparseLdl(analysis, workspace.arenaFor(Arena.bytesFor(analysis.bytes)));
    workspace.guests.set(key, factor);
  }
  return factor;
}

export class NewtonSystem {
  /** What a factorisation costs, in solves. */
  readonly factorCost: number;
  private readonly factor: SparseLdl;
  private readonly pivots: { readonly signs: Int32Array };
  private readonly rightSide: Float64Array;
  private readonly remainder: Float64Array;
  /** Scratch for a correction to the solution, and for the diagonal on its way to the factor. */
  private readonly scratch: Float64Array;
  /** The solution of each of the two directions. */
  private readonly solutions: Float64Array[] = [];
  private padding = 0;

  /** @param free - Where the part of the guest area that the state does not use begins. */
  constructor(
    private readonly workspace: Workspace,
    private readonly kernels: InteriorKernels,
    private readonly state: number,
    free: number,
    private readonly options: NewtonOptions,
    private readonly evaluations: Evaluations,
  ) {
    const { size, arena } = workspace;
    const { buffer } = arena;
    const signs = new Int32Array(buffer, free, size);
    const values = free + Arena.bytesFor(signs.byteLength);
    this.factor = factorOf(workspace, kernels, options.factorization, values);
    const { patternEntries, flops, factorNonzeros } = this.factor.analysis;
    kernels.writeValues(state, values, free);
    this.factor.setValues(new Float64Array(buffer, values, patternEntries));
    this.pivots = { signs };
    this.rightSide = new Float64Array(buffer, kernels.rightSideOf(state), size);
    this.remainder = new Float64Array(buffer, kernels.remainderOf(state), size);
    this.scratch = new Float64Array(buffer, values, size);
    this.factorCost = flops / (4 * factorNonzeros + 20 * size);
  }

  /** Factorises at the current diagonal. If that fails it pads the diagonal, and refines hereafter. */
  factorise(): boolean {
    if (this.tryFactor()) {
      return true;
    }
    if (this.padding > 0) {
      return false;
    }
    this.padding = this.options.staticRegularization;
    return this.tryFactor();
  }

  /** Solves for the current direction, refining until the errors are under the given ones. */
  solve(primalAllowed = Infinity, dualAllowed = Infinity): number {
    const { kernels, state, scratch } = this;
    this.solveWith(this.rightSide, this.solution());
    const wanted = this.padding > 0 || this.options.refinement === 'as-needed';
    if (!wanted || primalAllowed === Infinity) {
      return 0;
    }
    let error = this.error(primalAllowed, dualAllowed);
    for (let count = 0; count < this.options.maxRefinements && error > 1; count++) {
      this.solveWith(this.remainder, scratch);
      kernels.correctSolution(state, 1, scratch.byteOffset);
      const refined = this.error(primalAllowed, dualAllowed);
      if (!(refined < error)) {
        kernels.correctSolution(state, -1, scratch.byteOffset);
        break;
      }
      const slow = refined > error / 3;
      error = refined;
      if (slow) {
        break;
      }
    }
    return error;
  }

  private error(primalAllowed: number, dualAllowed: number): number {
    const { kernels, state } = this;
    kernels.measureRemainder(state);
    const primal = kernels.primalErrorOf(state) / primalAllowed;
    return Math.max(primal, kernels.dualErrorOf(state) / dualAllowed);
  }

  private tryFactor(): boolean {
    const { factor, scratch, padding } = this;
    const target = factor.diagonal.buffer === scratch.buffer ? factor.diagonal : scratch;
    this.kernels.writeDiagonal(this.state, padding, padding, target.byteOffset);
    if (target === scratch) {
      factor.diagonal.set(scratch);
    }
    this.evaluations.factorization++;
    return factor.factor(this.pivots);
  }

  private solveWith(rightSide: Float64Array, out: Float64Array): void {
    this.evaluations.linearSolve++;
    this.factor.solve(rightSide, out);
  }

  private solution(): Float64Array {
    const address = this.kernels.solutionOf(this.state);
    for (const solution of this.solutions) {
      if (solution.byteOffset === address) {
        return solution;
      }
    }
    const solution = new Float64Array(this.workspace.arena.buffer, address, this.workspace.size);
    this.solutions.push(solution);
    return solution;
  }
}
