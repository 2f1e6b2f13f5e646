/** Whether the parts of one level fit together, and what would fit if they do not. */
import { routeTo, type Measure } from '../contracts/measures.js';
import type { Method, Metric, Part } from '../contracts/parts.js';
import { ConfigurationError } from '../errors.js';
import type { Form, FormName, Forms } from '../forms/form.js';
import type { Level, Placed } from './composition.js';
import { container } from './injection.js';
import { select } from './layers.js';
import { labelOf, type PartEntry, type Registry, type Slot } from './registry.js';

/** The form on offer that an inner solver will be given: its own, or else one that it can borrow. */
export function offeredForm(method: Method, innerForm: Form): FormName | undefined {
  const offered = Object.keys(method.poses?.forms ?? {}) as FormName[];
  return offered.includes(innerForm.name)
    ? innerForm.name
    : offered.find((name) => innerForm.borrows?.[name] !== undefined);
}

/** Why a level's method cannot run on this view, if it cannot. */
export function refusalOf({ part, inner }: Level, view: Forms[FormName]): string | undefined {
  return part.refuses?.(view, inner && offeredForm(part, inner.form));
}

/** The measures that a level's candidates carry, before any conversion. */
export function certificatesOf(method: Method, inner: Pick<Level, 'part' | 'form'> | undefined) {
  const offered = inner && offeredForm(method, inner.form);
  return (offered && method.poses?.forms[offered]?.gives) ?? inner?.part.gives ?? [];
}

/** How a measure reaches the parts of a level, from its source to the measure itself. */
export function routeAt(
  { part, inner }: { part: Method; inner?: Pick<Level, 'part' | 'form'> },
  measure: Measure,
): Measure[] | undefined {
  const given = [...(part.facts ?? []), ...certificatesOf(part, inner)];
  return routeTo(measure, given, part.poses?.convex === true);
}

/** The parts of a level that may read measures, each with its slot. */
export function readersOf(level: Level): { slot: Slot; placed: Placed }[] {
  const rules = Object.entries(level.stepSize).map(([role, placed]) => ({
    slot: { kind: 'stepSize', role } as const,
    placed,
  }));
  return [
    { slot: { kind: 'outer' }, placed: level },
    ...(level.criterion ? [{ slot: { kind: 'criterion' } as const, placed: level.criterion }] : []),
    ...rules,
    ...(level.metric ? [{ slot: { kind: 'metric' } as const, placed: level.metric }] : []),
  ];
}

/** A part with its default options, or `undefined` if it cannot be made without more. */
function withDefaults<Made>({ definition }: PartEntry): Made | undefined {
  try {
    const options = definition.options?.parse({}) ?? {};
    return definition.create(options, container.createChildContainer()) as Made;
  } catch {
    return undefined;
  }
}

function listFitting<Made>(registry: Registry, slot: Slot, fits: (part: Made) => boolean): string {
  const names = registry
    .partsFor(slot)
    .filter((entry) => {
      const part = withDefaults<Made>(entry);
      return part !== undefined && fits(part);
    })
    .map((entry) => entry.name);
  return names.join(', ') || 'none';
}

function innerSolversThatFit(level: Level, registry: Registry, needs: readonly Measure[]): string {
  return listFitting<Level['part']>(registry, { kind: 'inner' }, (part) => {
    const inner = { part, form: registry.form(part.form, 'a method') };
    const supplied = (measure: Measure) => routeAt({ part: level.part, inner }, measure);
    return offeredForm(level.part, inner.form) !== undefined && needs.every(supplied);
  });
}

function checkForms(level: Level, registry: Registry): void {
  const { inner } = level;
  if (inner !== undefined && offeredForm(level.part, inner.form) === undefined) {
    const offered = Object.keys(level.part.poses?.forms ?? {}).join(' or ');
    throw new ConfigurationError(
      `inner solver '${inner.name}' reads ${inner.form.name} problems, but '${level.name}' poses ${offered} ones. ` +
        `Inner solvers that fit: ${innerSolversThatFit(level, registry, level.part.needs ?? [])}.`,
    );
  }
}

function checkMeasures(level: Level, registry: Registry): void {
  const lacking = (part: Part) => part.needs?.find((measure) => !routeAt(level, measure));
  const source = level.inner ? `'${level.name}' with '${level.inner.name}'` : `'${level.name}'`;
  for (const { slot, placed } of readersOf(level)) {
    const measure = lacking(placed.part);
    if (measure === undefined) {
      continue;
    }
    const label = labelOf(slot);
    const sentences = [
      `${label} '${placed.name}' needs ${measure}, which ${source} does not give.`,
    ];
    if (slot.kind !== 'outer') {
      const others = listFitting<Part>(registry, slot, (part) => lacking(part) === undefined);
      sentences.push(`${slot.kind === 'criterion' ? 'Criteria' : 'Others'} that fit: ${others}.`);
    }
    const solvers = level.inner ? innerSolversThatFit(level, registry, placed.part.needs!) : 'none';
    if (solvers !== 'none' || slot.kind === 'outer') {
      sentences.push(`Inner solvers that give it: ${solvers}.`);
    }
    throw new ConfigurationError(sentences.join(' '));
  }
}

/** A method's default metric tells the kind that it works in. */
function checkMetric({ name, part, metric }: Level, registry: Registry): void {
  if (metric === undefined) {
    return;
  }
  const slot = { kind: 'metric' } as const;
  const usual = select([{ source: 'default', value: part.defaults?.metric }], 'metric').name!;
  if (usual === metric.name) {
    return;
  }
  const kind = withDefaults<Metric>(registry.part(slot, usual, 'metric'))?.kind;
  if (kind !== undefined && kind !== metric.part.kind) {
    throw new ConfigurationError(
      `metric '${metric.name}' is of the kind ${metric.part.kind}, but '${name}' works in one of the kind ${kind}. ` +
        `Metrics that fit: ${listFitting<Metric>(registry, slot, (other) => other.kind === kind)}.`,
    );
  }
}

/** Throws unless the parts of the level fit. The message names both parts, and the remedies. */
export function checkFit(level: Level, registry: Registry): void {
  checkForms(level, registry);
  checkMeasures(level, registry);
  checkMetric(level, registry);
}
