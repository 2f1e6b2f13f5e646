/** What is seen of one part while the runs that host it go on. */
import type { Measure, Part, Plugin, Subproblem, Trial } from '@proxloop/core';
import type { KnownProblem } from '../problems/known.js';
import type { Findings } from '../report.js';
import { isVector, Snapshot } from '../snapshot.js';
import { overlay } from './overlay.js';

/**
 * Calling a subproblem's oracles may disturb the scheme that posed it. So a run is probed once, at
 * one of the subject's problems or subproblems, and is then abandoned.
 */
export interface Probe {
  readonly target: 'problem' | 'subproblem';
  /** How many to let pass first. */
  remaining: number;
}

export class Abandoned extends Error {}

export class Watch {
  /** Whether the subject was ever called. */
  exercised = false;
  known!: KnownProblem;
  probe?: Probe;
  /** The subproblem that was posed last, at any depth. */
  posed?: Subproblem;
  /** The label of the rule or metric that is being called. It reads its caller's trial. */
  inside?: string;
  /** The copies that the subject was handed in this run, in place of others' vectors. */
  lent = new Snapshot();
  private readonly declared = new Set<Measure>();
  private readonly read = new Set<Measure>();
  private needs: readonly Measure[] = [];

  constructor(
    readonly subject: string,
    readonly plugins: readonly Plugin[],
    readonly findings: Findings,
  ) {}

  /** Notes that the subject, made with these options, is at work. */
  meet(part: Part): void {
    this.exercised = true;
    this.needs = part.needs ?? [];
    this.needs.forEach((measure) => this.declared.add(measure));
  }

  isDue(target: Probe['target']): boolean {
    return this.probe?.target === target && this.probe.remaining-- === 0;
  }

  lend(name: string, vector: Float64Array): Float64Array {
    const copy = vector.slice();
    this.lent.add(name, copy);
    return copy;
  }

  /** The trial as `holder` gets it. Whatever the subject reads from it is noted. */
  trialFor(holder: string, trial: Trial): Trial {
    const read = (name: Measure) => {
      if ((this.inside ?? holder) !== this.subject) {
        return trial.read(name);
      }
      this.read.add(name);
      this.findings.expect(
        'needs',
        this.needs.includes(name),
        () => `it reads '${name}', which it does not list in needs`,
      );
      const value = trial.read(name);
      return isVector(value) ? this.lend(`the measure '${name}'`, value) : value;
    };
    return overlay(trial, { read: read as Trial['read'] });
  }

  /** The other direction, once every run is over. */
  checkAllNeedsWereRead(): void {
    const unread = [...this.declared].find((measure) => !this.read.has(measure));
    this.findings.record(
      'needs',
      unread && `it lists '${unread}' in needs, but never read it from a trial in any run`,
    );
  }
}
