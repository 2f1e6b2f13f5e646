/**
 * Who may use which workspace.
 *
 * A run has its workspace to itself. Afterwards the workspace waits for the next run on the same
 * pattern, which finds the ordering, the analysis and the buffers in place. Most patterns never come
 * back, so one that has been solved only once yields its memory to the next new pattern.
 */
import type { QuadraticView } from '@proxloop/core';
import { Workspace } from './workspace.js';

const waiting = new WeakMap<object, Workspace>();
/** Patterns that have been solved before. */
const seen = new WeakSet<object>();
/** Patterns that have come back. Their workspaces last as long as they do. */
const recurring = new WeakSet<object>();
/** The last pattern to be solved for the first time. */
let newcomer: object | undefined;

function evict(pattern: object | undefined): void {
  if (pattern !== undefined && !recurring.has(pattern)) {
    waiting.get(pattern)?.dissolve();
    waiting.delete(pattern);
  }
}

export function leaseWorkspace(view: QuadraticView): Workspace {
  const { pattern } = view;
  if (pattern !== undefined && seen.has(pattern)) {
    recurring.add(pattern);
    const workspace = waiting.get(pattern);
    waiting.delete(pattern);
    if (workspace?.current) {
      return workspace;
    }
  }
  evict(newcomer);
  newcomer = undefined;
  return new Workspace(view);
}

export function releaseWorkspace({ pattern }: QuadraticView, workspace: Workspace): void {
  if (pattern === undefined || waiting.has(pattern)) {
    workspace.dissolve();
    return;
  }
  waiting.set(pattern, workspace);
  seen.add(pattern);
  // The newcomer's workspace outlives its problem, which a huge one must not.
  if (!recurring.has(pattern) && workspace.recyclable) {
    evict(newcomer);
    newcomer = pattern;
  }
}
