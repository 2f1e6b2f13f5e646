/** Stand-ins for objects whose shape is not known: plain ones, instances of classes, frozen ones. */

type Callable = (...inputs: unknown[]) => unknown;

/** Hears of a call to a member (`''` for the function itself), and makes it with `proceed`. */
export type Interceptor = (member: string, inputs: unknown[], proceed: () => unknown) => unknown;

function standIn<Target extends object>(target: Target, get: (key: string | symbol) => unknown) {
  // A proxy must not differ from a frozen target, so it stands on a blank one.
  const blank = typeof target === 'function' ? () => undefined : {};
  return new Proxy(blank, {
    get: (_, key) => get(key),
    set: (_, key, value) => Reflect.set(target, key, value),
    has: (_, key) => key in target,
    ownKeys: () => Reflect.ownKeys(target),
    getOwnPropertyDescriptor(_, key) {
      const own = Reflect.getOwnPropertyDescriptor(target, key);
      return own && { configurable: true, enumerable: own.enumerable, get: () => get(key) };
    },
    apply: (_, __, inputs) => (get('') as Callable)(...(inputs as unknown[])),
  }) as Target;
}

/** The target with some members replaced. The others stay live, and keep their `this`. */
export function overlay<Target extends object>(target: Target, members: Partial<Target>): Target {
  return standIn(target, (key) => {
    if (Object.hasOwn(members, key)) {
      return Reflect.get(members, key);
    }
    const value: unknown = Reflect.get(target, key);
    return typeof value === 'function' ? (value as Callable).bind(target) : value;
  });
}

/** A function, or an object with methods, whose every call goes through the interceptor. */
export function intercepted<Target>(target: Target, interceptor: Interceptor): Target {
  if ((typeof target !== 'object' && typeof target !== 'function') || target === null) {
    return target;
  }
  return standIn(target, (key) => {
    const value: unknown = key === '' ? target : Reflect.get(target, key);
    if (typeof value !== 'function') {
      return value;
    }
    return (...inputs: unknown[]) =>
      interceptor(String(key), inputs, () => (value as Callable).apply(target, inputs));
  });
}
