/** Typed views of raw memory. A view is only an address: it has no length and checks no bounds. */

/** Stands for "no such index". Every one of its bytes is 0xff. */
export const NONE: i32 = -1;

@unmanaged
export class Integers {
  @inline
  @operator('[]')
  get(index: i32): i32 {
    return load<i32>(changetype<usize>(this) + ((<usize>index) << 2));
  }

  @inline
  @operator('[]=')
  set(index: i32, value: i32): void {
    store<i32>(changetype<usize>(this) + ((<usize>index) << 2), value);
  }

  /** The view that begins at `index`. */
  @inline
  from(index: i32): Integers {
    return changetype<Integers>(changetype<usize>(this) + ((<usize>index) << 2));
  }

  @inline
  clear(length: i32): void {
    memory.fill(changetype<usize>(this), 0, (<usize>length) << 2);
  }

  @inline
  fillWithNone(length: i32): void {
    memory.fill(changetype<usize>(this), 0xff, (<usize>length) << 2);
  }

  @inline
  copy(source: Integers, length: i32): void {
    memory.copy(changetype<usize>(this), changetype<usize>(source), (<usize>length) << 2);
  }
}

@unmanaged
export class Doubles {
  @inline
  @operator('[]')
  get(index: i32): f64 {
    return load<f64>(this.address(index));
  }

  @inline
  @operator('[]=')
  set(index: i32, value: f64): void {
    store<f64>(this.address(index), value);
  }

  @inline
  address(index: i32): usize {
    return changetype<usize>(this) + ((<usize>index) << 3);
  }

  /** The view that begins at `index`. */
  @inline
  from(index: i32): Doubles {
    return changetype<Doubles>(this.address(index));
  }

  @inline
  subtract(index: i32, amount: f64): void {
    const address = this.address(index);
    store<f64>(address, load<f64>(address) - amount);
  }

  /** Entries `index` and `index + 1`. For the SIMD build only. */
  @inline
  pair(index: i32): v128 {
    return v128.load(this.address(index));
  }

  @inline
  setPair(index: i32, value: v128): void {
    v128.store(this.address(index), value);
  }

  @inline
  subtractPair(index: i32, amounts: v128): void {
    const address = this.address(index);
    v128.store(address, f64x2.sub(v128.load(address), amounts));
  }

  @inline
  clear(length: i32): void {
    memory.fill(changetype<usize>(this), 0, (<usize>length) << 3);
  }
}

/** The allocator stops here instead of wrapping round, so that a layout too large is noticed. */
export const END_OF_MEMORY: usize = 0x7fff0000;

/** The top of a stack allocator. It means nothing between two calls into the module. */
let firstFreeByte: usize = 0;

export function nextAddress(): usize {
  return firstFreeByte;
}

/** Starts allocating at `address`, which frees whatever lay beyond it. */
export function allocateFrom(address: usize): void {
  firstFreeByte = address;
}

/** Reserves 16-byte aligned space, without clearing it. */
export function takeBytes(bytes: usize): usize {
  const address = firstFreeByte;
  firstFreeByte = min(address + ((bytes + 15) & ~15), END_OF_MEMORY);
  return address;
}

export function takeIntegers(length: i32): Integers {
  return changetype<Integers>(takeBytes((<usize>length) << 2));
}

export function takeDoubles(length: i32): Doubles {
  return changetype<Doubles>(takeBytes((<usize>length) << 3));
}

/** The indices in ascending order of their keys, which must be less than `size`. */
export function sortByKey(size: i32, keys: Integers): Integers {
  const sorted = takeIntegers(size);
  const ends = takeIntegers(size);
  ends.clear(size);
  for (let index = 0; index < size; index++) {
    ends[keys[index]] += 1;
  }
  for (let key = 1; key < size; key++) {
    ends[key] += ends[key - 1];
  }
  for (let index = size - 1; index >= 0; index--) {
    const place = ends[keys[index]] - 1;
    ends[keys[index]] = place;
    sorted[place] = index;
  }
  return sorted;
}
