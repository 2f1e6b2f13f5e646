import type { InnerEvent, OuterEvent, Result, Solver } from '@proxloop/core';
import { listen, type Detach, type ListenerOptions } from './listen.js';

/** What a solver has reported since `recordHistory`, over all its runs. */
export interface History {
  readonly outer: OuterEvent[];
  readonly inner: InnerEvent[];
  readonly warnings: string[];
  readonly results: Result[];
  readonly detach: Detach;
}

/** Keeps events in memory, at every depth by default. Each outer event holds its own iterate. */
export function recordHistory(solver: Solver, options: ListenerOptions = {}): History {
  const history: History = {
    outer: [],
    inner: [],
    warnings: [],
    results: [],
    detach: listen(solver, options, {
      outer: (event) => history.outer.push(event),
      inner: (event) => history.inner.push(event),
      warning: ({ message }) => history.warnings.push(message),
      end: ({ result }) => history.results.push(result),
    }),
  };
  return history;
}
