// Tries one method as the outer scheme, with every inner solver and criterion in the registry.
import { catalogue, createSolver, explain, isProxloopError } from 'proxloop';
import { missedOptimum, standardProblems } from 'proxloop/testkit';
import { problemsOf } from '../known-problems.js';

const PROVED_BUDGET = { maxIterations: 20_000, maxInnerIterations: 200_000 };
const CAVEAT_BUDGET = { maxIterations: 20, maxInnerIterations: 150 };
const CLAIMS = ['solved', 'infeasible', 'unbounded'];
/** It reads no measure, so a pair that is refused with it is refused with every criterion. */
const UNDEMANDING = 'fixed-steps';

const hash = (text) =>
  [...text].reduce((sum, letter) => (31 * sum + letter.charCodeAt(0)) % 9973, 0);

export class Survey {
  constructor(plugins = []) {
    const offered = catalogue({ plugins });
    this.options = { plugins };
    this.methods = offered.parts.filter(({ kind }) => kind === 'outer' || kind === 'inner');
    this.criteria = offered.parts.filter(({ kind }) => kind === 'criterion');
    this.special = offered.plugins.flatMap(({ name }) => problemsOf(name));
    this.standard = standardProblems();
  }

  /** Each entry has the names of its parts, an `outcome`, and a `fault` if it misbehaved. */
  of(outer) {
    const host = this.hostOf(outer);
    if (this.hasNoInnerSlot(outer)) {
      const filled = { outer, inner: outer, criterion: this.criteria[0] };
      return [this.attempt({ outer }, host), this.attempt(filled, host)];
    }
    return this.methods.flatMap((inner) => {
      const pair = this.compose({ outer: outer.name, inner: inner.name, criterion: UNDEMANDING });
      return this.criteria.map((criterion) =>
        pair.solver
          ? this.attempt({ outer, inner, criterion }, host)
          : { outer: outer.name, inner: inner.name, criterion: criterion.name, ...pair },
      );
    });
  }

  hasNoInnerSlot({ name }) {
    const alone = this.compose({ outer: name }).solver && explain({ outer: name }, this.options);
    return alone && alone.config.inner === undefined;
  }

  /** For a method that reads only subproblems: a scheme to run it under, with no caveat if possible. */
  hostOf(method) {
    if (this.attempt({ outer: method }).outcome !== 'unsuited') {
      return undefined;
    }
    const outcomes = this.methods.map((outer) => this.attempt({ outer, inner: method }).outcome);
    return this.methods[outcomes.indexOf(outcomes.includes('proved') ? 'proved' : 'caveat')];
  }

  compose(config) {
    try {
      return { solver: createSolver(config, this.options) };
    } catch (error) {
      const explained = isProxloopError(error) && error.message !== '';
      return { outcome: 'refused', fault: explained ? undefined : `composing threw ${error}` };
    }
  }

  /** The parts' own problems first. The names pick a standard one, so that all of those get used. */
  problemsFor(parts) {
    const first = hash(parts.map(({ name }) => name).join()) % this.standard.length;
    const own = parts.flatMap(({ plugin }) => problemsOf(plugin));
    return new Set([...own, ...this.standard.slice(first), ...this.standard, ...this.special]);
  }

  attempt(parts, host = undefined) {
    const names = Object.fromEntries(Object.entries(parts).map(([slot, { name }]) => [slot, name]));
    const { outer, ...slots } = names;
    const config = host ? { outer: host.name, inner: { use: outer, ...slots } } : names;
    const { solver, ...refusal } = this.compose(config);
    if (solver === undefined) {
      return { ...names, ...refusal };
    }
    const proved = explain(config, this.options).caveats.length === 0;
    const outcome = proved ? 'proved' : 'caveat';
    for (const known of this.problemsFor(Object.values(parts))) {
      try {
        const budget = proved ? PROVED_BUDGET : CAVEAT_BUDGET;
        const result = solver.solve(known.problem, {
          ...budget,
          tolerance: known.tolerance ?? 1e-6,
        });
        const owed = result.caveats.length === 0 || CLAIMS.includes(result.status);
        const missed = owed ? missedOptimum(known, result) : undefined;
        return {
          ...names,
          outcome,
          host: host?.name,
          fault: missed && `on '${known.name}', ${missed}`,
        };
      } catch (error) {
        if (error.name !== 'UnsuitableProblemError') {
          return { ...names, outcome, fault: `on '${known.name}', it threw ${error}` };
        }
      }
    }
    return { ...names, outcome: 'unsuited' };
  }
}
