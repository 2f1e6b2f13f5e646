/** A configuration made real: a tree with a method at each level. */
import type {
  ErrorCriterion,
  InnerSolver,
  Metric,
  OuterScheme,
  Part,
  Partner,
  StepSizeRule,
} from '../contracts/parts.js';
import type { Form } from '../forms/form.js';
import { CONFIGURATION_VERSION, type PlainConfiguration, type Slots } from './choice.js';

/** A part in its slot. */
export interface Placed<Made extends Part = Part> {
  readonly name: string;
  /** The plugin that it came from. `undefined` if it came from the user's container. */
  readonly plugin?: string;
  readonly options: Readonly<Record<string, unknown>>;
  readonly part: Made;
}

/** A method with its slots filled. */
export interface Level extends Placed<OuterScheme | InnerSolver> {
  readonly form: Form;
  readonly inner?: Level;
  readonly criterion?: Placed<ErrorCriterion>;
  readonly stepSize: Readonly<Record<string, Placed<StepSizeRule>>>;
  readonly metric?: Placed<Metric>;
}

function mapValues<From, To>(table: Readonly<Record<string, From>>, map: (value: From) => To) {
  return Object.fromEntries(Object.entries(table).map(([key, value]) => [key, map(value)]));
}

function choiceOf({ name, options }: Placed) {
  const stated = Object.entries(options).filter(([, value]) => value !== undefined);
  return { use: name, ...Object.fromEntries(stated) };
}

function slotsOf({ inner, criterion, stepSize, metric }: Level): Slots {
  return {
    ...(inner && { inner: { ...choiceOf(inner), ...slotsOf(inner) } }),
    ...(criterion && { criterion: choiceOf(criterion) }),
    ...(Object.keys(stepSize).length > 0 && { stepSize: mapValues(stepSize, choiceOf) }),
    ...(metric && { metric: choiceOf(metric) }),
  };
}

/** The configuration that gives this tree again, with every default written out. */
export function configurationOf(level: Level): PlainConfiguration {
  return { version: CONFIGURATION_VERSION, outer: choiceOf(level), ...slotsOf(level) };
}

function partnerOf({ name, options, part }: Placed): Partner {
  return { name, options, traits: part.traits ?? [] };
}

/** Where the tree leaves the theorems behind its methods. */
export function caveatsOf(level: Level): string[] {
  const { inner, criterion, stepSize, metric } = level;
  const own = level.part.caveats?.({
    inner: inner && partnerOf(inner),
    criterion: criterion && partnerOf(criterion),
    stepSize: mapValues(stepSize, partnerOf),
    metric: metric && partnerOf(metric),
  });
  const named = (own ?? []).map((caveat) => `${level.name}: ${caveat}`);
  return inner ? [...named, ...caveatsOf(inner)] : named;
}
