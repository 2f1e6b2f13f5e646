/** The same plugins, with every part wrapped so that a watch sees what its subject does. */
import type {
  Acceptance,
  ErrorCriterion,
  Metric,
  PartDefinition,
  Plugin,
  StepSizeRule,
  Trial,
} from '@proxloop/core';
import { describeValue } from '@proxloop/linalg';
import { shown } from '../report.js';
import { Snapshot } from '../snapshot.js';
import { atMost } from '../vectors.js';
import { labelOf, type PartName } from './names.js';
import { intercepted, overlay } from './overlay.js';
import { METRIC_CONTRACTS, ROLE_CONTRACTS } from './role-contracts.js';
import type { Watch } from './watch.js';
import { watchedMethod } from './watched-method.js';

function verdictFault(verdict: Acceptance | boolean): string | undefined {
  if (typeof verdict === 'boolean') {
    return undefined;
  }
  if (typeof verdict?.accepted !== 'boolean') {
    return `it returned ${describeValue(verdict)}, not a boolean or { accepted }`;
  }
  const { accepted, error, allowed } = verdict;
  return accepted && error !== undefined && allowed !== undefined && !atMost(error, allowed)
    ? `it accepted the error ${shown(error)}, though it allows only ${shown(allowed)}`
    : undefined;
}

function watchedCriterion(part: ErrorCriterion, label: string, watch: Watch): ErrorCriterion {
  function start() {
    const test = part.start();
    return (trial: Trial) => {
      watch.meet(part);
      const { x, y, z } = trial.candidate;
      const snapshot = new Snapshot({ candidate: { x, y, z } });
      const verdict = test(watch.trialFor(label, trial));
      watch.findings.record('inputs unchanged', snapshot.restore());
      watch.findings.record('contract', verdictFault(verdict));
      return verdict;
    };
  }
  return label === watch.subject ? overlay(part, { start }) : part;
}

/** The vectors of the candidate, if the input is a trial. Nobody may write to those. */
function candidateIn(input: unknown) {
  const candidate = (input as Partial<Trial> | undefined)?.candidate;
  return candidate && { x: candidate.x, y: candidate.y, z: candidate.z };
}

function watchedRule(part: StepSizeRule | Metric, label: string, watch: Watch) {
  const [contracts, key] =
    'role' in part ? [ROLE_CONTRACTS, part.role] : [METRIC_CONTRACTS, part.kind];
  const { findings } = watch;
  const isSubject = label === watch.subject;

  function start() {
    const started = part.start();
    const contract = isSubject ? contracts.get(key) : undefined;
    if (isSubject) {
      watch.meet(part);
      if (contract === undefined) {
        findings.skip('contract', `the testkit knows no contract for '${key}'`);
      } else if (contract.started) {
        findings.record('contract', contract.started(started));
      }
    }
    return intercepted(started, (member, inputs, proceed) => {
      // In a role that is not known, any other vector may be a place for the answer.
      const guarded = contract?.readOnly ? { arguments: inputs } : {};
      const candidate = inputs.map(candidateIn).find(Boolean);
      const snapshot = isSubject ? new Snapshot({ candidate, ...guarded }) : undefined;
      const caller = watch.inside;
      watch.inside = label;
      try {
        const result = contract?.around ? contract.around(inputs, proceed, findings) : proceed();
        if (snapshot) {
          findings.record('inputs unchanged', snapshot.restore());
        }
        if (contract?.returned) {
          findings.record('contract', contract.returned(result, member, inputs));
        }
        return result;
      } finally {
        watch.inside = caller;
      }
    });
  }
  return overlay(part, { start });
}

type Table<Made> = Readonly<Record<string, PartDefinition<Made>>>;

function mapValues<From, To>(
  table: Readonly<Record<string, From>> | undefined,
  map: (value: From, key: string) => To,
): Record<string, To> {
  return Object.fromEntries(
    Object.entries(table ?? {}).map(([key, value]) => [key, map(value, key)]),
  );
}

export function watchedPlugins(watch: Watch): Plugin[] {
  function wrap<Made>(
    table: Table<Made> | undefined,
    slot: Omit<PartName, 'name'>,
    watched: (part: Made, label: string, watch: Watch) => unknown,
  ): Table<Made> {
    return mapValues(table, (definition, name) =>
      overlay(definition, {
        create: (options, container) =>
          watched(definition.create(options, container), labelOf({ ...slot, name }), watch) as Made,
      }),
    );
  }
  return watch.plugins.map((plugin) => {
    const { outer, inner, criterion, stepSize, metric } = plugin.parts ?? {};
    const parts = {
      outer: wrap(outer, { kind: 'outer' }, watchedMethod),
      inner: wrap(inner, { kind: 'inner' }, watchedMethod),
      criterion: wrap(criterion, { kind: 'criterion' }, watchedCriterion),
      stepSize: mapValues(stepSize, (rules, role) =>
        wrap(rules, { kind: 'stepSize', role }, watchedRule),
      ),
      metric: wrap(metric, { kind: 'metric' }, watchedRule),
    };
    return { ...plugin, parts };
  });
}
