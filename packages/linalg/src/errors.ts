const BRAND = Symbol.for('proxloop.error');

/** The base of every error that proxloop raises on purpose. Its message is fit to show a user. */
export class ProxloopError extends Error {
  override readonly name: string = 'ProxloopError';
  readonly [BRAND] = true;
}

/** Bad data: the message names the field, the value and what was expected. */
export class InputError extends ProxloopError {
  override readonly name: string = 'InputError';

  /**
   * @param field - Where the fault is, such as `q[1]` or `afiro.mps, line 12`.
   * @param fault - What is wrong there, such as `expected a finite number, got NaN`.
   */
  constructor(
    readonly field: string,
    readonly fault: string,
  ) {
    super(`${field}: ${fault}`);
  }
}

/** Use this in place of `instanceof`, which fails when two copies of the library are loaded. */
export function isProxloopError(error: unknown): error is ProxloopError {
  return typeof error === 'object' && error !== null && BRAND in error;
}

/** A short rendering of any value, for error messages. */
export function describeValue(value: unknown): string {
  if (typeof value === 'string') {
    return JSON.stringify(value.length > 60 ? `${value.slice(0, 60)}...` : value);
  }
  if (typeof value === 'function') {
    return 'a function';
  }
  if (typeof value === 'object' && value !== null) {
    return Array.isArray(value) || ArrayBuffer.isView(value) ? 'an array' : 'an object';
  }
  return String(value);
}
