// Doubles by index. Throughout the kernels a pointer counts bytes; an index or stride, doubles.
// The optimiser inlines all of these.

export function at(pointer: usize, index: i32): usize {
  return pointer + ((<usize>index) << 3);
}

export function get(pointer: usize, index: i32): f64 {
  return load<f64>(at(pointer, index));
}

export function set(pointer: usize, index: i32, value: f64): void {
  store<f64>(at(pointer, index), value);
}

export function getPair(pointer: usize, index: i32): v128 {
  return v128.load(at(pointer, index));
}

export function setPair(pointer: usize, index: i32, value: v128): void {
  v128.store(at(pointer, index), value);
}

/** sum + a b, lane by lane. */
export function addProduct(sum: v128, a: v128, b: v128): v128 {
  return f64x2.add(sum, f64x2.mul(a, b));
}

export function sumLanes(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
}
