/**
 * Turns layers of configuration into a tree of parts, through tsyringe.
 *
 * Each level gets a child container of the user's. They are siblings: chained ones would leak a
 * method's metric and criterion down into its inner solver.
 */
import {
  ErrorCriterion,
  InnerSolver,
  Metric,
  OuterScheme,
  StepSizeRule,
  type Part,
} from '../contracts/parts.js';
import { ConfigurationError } from '../errors.js';
import { isRecord, suggest } from '../fields.js';
import { FROM_CONTAINER, SLOT_NAMES } from './choice.js';
import type { Level, Placed } from './composition.js';
import { checkFit } from './fit.js';
import { container, instanceCachingFactory, type DependencyContainer } from './injection.js';
import {
  layersOf,
  optionsIn,
  parseOptions,
  select,
  type Layer,
  type RecordLayer,
} from './layers.js';
import type { Registry, Slot } from './registry.js';
import { checkShape } from './shape.js';

/** Far beyond any real method. It stops hostile input, and defaults that name each other. */
const DEEPEST_LEVEL = 32;

const TOKENS = {
  outer: OuterScheme,
  inner: InnerSolver,
  criterion: ErrorCriterion,
  stepSize: StepSizeRule,
  metric: Metric,
};

export interface Supplies {
  readonly registry: Registry;
  /** The user's container. Its parts fill the slots of the outermost method. */
  readonly container?: DependencyContainer;
}

/** One slot of one level, with all that was said about it. */
interface Request {
  readonly slot: Slot;
  readonly path: string;
  readonly layers: readonly Layer[];
  readonly outermost: boolean;
}

/** A slot that is registered. Its part is made on demand, so parts may inject one another. */
interface Binding<Made extends Part> {
  readonly layers: readonly RecordLayer[];
  resolve(): Placed<Made>;
}

const newScope = (supplies: Supplies) => (supplies.container ?? container).createChildContainer();

/** How to get what the user registered for a slot, if anything. */
function userPart({ container: user }: Supplies, slot: Slot, scope: DependencyContainer) {
  const token = TOKENS[slot.kind];
  if (user?.isRegistered(token, true) !== true) {
    return undefined;
  }
  if (slot.kind !== 'stepSize') {
    return () => scope.resolve<Part>(token);
  }
  const rule = user.resolveAll<StepSizeRule>(token).findLast(({ role }) => role === slot.role);
  return rule && (() => rule);
}

function bind<Made extends Part>(
  supplies: Supplies,
  scope: DependencyContainer,
  { slot, path, layers, outermost }: Request,
): Binding<Made> {
  let selection = select(layers, path);
  const asked = selection.name === FROM_CONTAINER;
  const open = asked || (outermost && selection.source === 'default');
  const fromUser = open ? userPart(supplies, slot, scope) : undefined;
  const isMethod = slot.kind === 'outer' || slot.kind === 'inner';
  const checked = (name: string, part: unknown) => checkShape(slot, name, part) as Made;

  if (fromUser !== undefined) {
    const stated = layers.filter(({ source }) => source !== 'default');
    selection = select(stated, path);
    const [option] = optionsIn(selection.layers, isMethod).keys();
    if (option !== undefined) {
      throw new ConfigurationError(
        `${path}: a part from the container takes no option '${option}'`,
      );
    }
    const name = FROM_CONTAINER;
    const resolve = () => ({ name, options: {}, part: checked(name, fromUser()) });
    return { layers: selection.layers, resolve };
  }
  if (asked || selection.name === undefined) {
    const fault = asked ? 'no container with such a part was given' : "name a part under 'use'";
    throw new ConfigurationError(`${path}: ${fault}`);
  }
  const entry = supplies.registry.part(slot, selection.name, path);
  const options = parseOptions(entry, optionsIn(selection.layers, isMethod), path);
  const make = instanceCachingFactory(() => entry.definition.create(options, scope));
  scope.register(TOKENS[slot.kind], { useFactory: make });
  const { name, plugin } = entry;
  // Several rules share one token, so a rule is taken from its own factory.
  const get = () => (slot.role === undefined ? scope.resolve(TOKENS[slot.kind]) : make(scope));
  const resolve = () => ({ name, plugin, options, part: checked(name, get()) });
  return { layers: selection.layers, resolve };
}

/** Refuses what the user says about a slot or a role that the method does not have. */
function checkSlots(
  method: Placed<OuterScheme | InnerSolver>,
  said: RecordLayer[],
  prefix: string,
) {
  const { defaults = {} } = method.part;
  const byUser = said.filter(({ source }) => source === 'user');
  const nested = (key: string) => (defaults.inner ? ` The inner solver's is 'inner.${key}'.` : '');
  for (const key of SLOT_NAMES) {
    if (key !== 'stepSize' && defaults[key] === undefined && layersOf(byUser, key).length > 0) {
      throw new ConfigurationError(
        `${prefix}${key}: '${method.name}' has no ${key} slot.${nested(key)}`,
      );
    }
  }
  const roles = Object.keys(defaults.stepSize ?? {});
  for (const { value } of layersOf(byUser, 'stepSize')) {
    if (!isRecord(value)) {
      const example = `{ ${roles[0] ?? 'role'}: name }`;
      throw new ConfigurationError(`${prefix}stepSize: expected rules by role, as in ${example}`);
    }
    const unknown = Object.keys(value).find((role) => !roles.includes(role));
    if (unknown !== undefined) {
      const hint = suggest(unknown, roles) + nested(`stepSize.${unknown}`);
      throw new ConfigurationError(
        `${prefix}stepSize: '${method.name}' has no role '${unknown}'. ${hint}`,
      );
    }
  }
}

/** The slots of the outermost method stand beside `outer`; those of an inner one stand inside it. */
function assembleLevel(
  supplies: Supplies,
  request: Request,
  depth: number,
  beside: readonly RecordLayer[] = [],
): Level {
  if (depth > DEEPEST_LEVEL) {
    throw new ConfigurationError(`inner: methods are nested more than ${DEEPEST_LEVEL} deep`);
  }
  const scope = newScope(supplies);
  const binding = bind<OuterScheme | InnerSolver>(supplies, scope, request);
  const method = binding.resolve();
  const defaults = { ...method.part.defaults };
  const said: RecordLayer[] = [
    { source: 'default', value: defaults },
    ...beside,
    ...binding.layers,
  ];
  const prefix = depth === 0 ? '' : `${request.path}.`;
  checkSlots(method, said, prefix);

  const outermost = depth === 0;
  const requestFor = (kind: 'inner' | 'criterion' | 'metric'): Request | undefined =>
    defaults[kind] === undefined
      ? undefined
      : { slot: { kind }, path: prefix + kind, layers: layersOf(said, kind), outermost };
  const bindSlot = <Made extends Part>(wanted?: Request) =>
    wanted && bind<Made>(supplies, scope, wanted);

  const innerRequest = requestFor('inner');
  const inner = innerRequest && assembleLevel(supplies, innerRequest, depth + 1);
  if (inner !== undefined && outermost) {
    scope.register(InnerSolver, { useValue: inner.part });
  }
  const metric = bindSlot<Metric>(requestFor('metric'));
  const criterion = bindSlot<ErrorCriterion>(requestFor('criterion'));
  const byRole = layersOf(said, 'stepSize') as RecordLayer[];
  const rules = Object.keys(defaults.stepSize ?? {}).map((role) => {
    const path = `${prefix}stepSize.${role}`;
    const slot = { kind: 'stepSize', role } as const;
    const wanted = { slot, path, layers: layersOf(byRole, role), outermost };
    return [role, bind<StepSizeRule>(supplies, scope, wanted)] as const;
  });
  const level: Level = {
    ...method,
    form: supplies.registry.form(method.part.form, method.name),
    inner,
    metric: metric?.resolve(),
    criterion: criterion?.resolve(),
    stepSize: Object.fromEntries(rules.map(([role, rule]) => [role, rule.resolve()])),
  };
  checkFit(level, supplies.registry);
  return level;
}

/** Builds the tree that the layers of a whole configuration describe, and checks that it fits. */
export function assemble(supplies: Supplies, layers: readonly RecordLayer[]): Level {
  const request: Request = {
    slot: { kind: 'outer' },
    path: 'outer',
    layers: layersOf(layers, 'outer'),
    outermost: true,
  };
  return assembleLevel(supplies, request, 0, layers);
}
