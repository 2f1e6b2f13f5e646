/** Copies of the vectors inside a value, to tell later whether someone wrote to them. */

const DEEPEST = 6;

interface Copy {
  readonly path: string;
  readonly array: Float64Array;
  readonly entries: Float64Array;
}

export const isVector = (value: unknown): value is Float64Array =>
  ArrayBuffer.isView(value) && Object.prototype.toString.call(value) === '[object Float64Array]';

/** An instance of a class may own scratch space, so only a matrix's entries are taken from one. */
function dataOf(value: object): [string, unknown][] {
  if (Array.isArray(value) || Object.getPrototypeOf(value) === Object.prototype) {
    const descriptors = Object.entries(Object.getOwnPropertyDescriptors(value));
    return descriptors.map(([key, descriptor]) => [key, descriptor.value]);
  }
  return 'kind' in value && 'values' in value ? [['values', value.values]] : [];
}

export class Snapshot {
  private readonly copies: Copy[] = [];

  /** Each key names its value in messages. */
  constructor(values: Record<string, unknown> = {}) {
    for (const [path, value] of Object.entries(values)) {
      this.add(path, value);
    }
  }

  add(path: string, value: unknown, depth = 0): void {
    if (isVector(value)) {
      this.copies.push({ path, array: value, entries: value.slice() });
    } else if (typeof value === 'object' && value !== null && depth < DEEPEST) {
      for (const [key, member] of dataOf(value)) {
        this.add(`${path}.${key}`, member, depth + 1);
      }
    }
  }

  /** Says what was changed, if anything was, and puts it back so that later checks are fair. */
  restore(): string | undefined {
    const changed = this.copies.filter(({ array, entries }) =>
      array.some((entry, index) => !Object.is(entry, entries[index])),
    );
    for (const { array, entries } of changed) {
      array.set(entries);
    }
    return changed.length > 0 ? `it wrote to ${changed[0].path}` : undefined;
  }
}
