import { ProxloopError } from '@proxloop/linalg';

/** A configuration or a plugin that is wrong, or parts that do not fit together. */
export class ConfigurationError extends ProxloopError {
  override readonly name: string = 'ConfigurationError';
}

/** A sound method that cannot run on this problem. The message says what the problem lacks. */
export class UnsuitableProblemError extends ProxloopError {
  override readonly name: string = 'UnsuitableProblemError';
}
