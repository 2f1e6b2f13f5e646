/** A repeatable stream of random numbers. It is not fit for cryptography. */
export interface Random {
  /** Uniform on [0, 1). */
  uniform(): number;
  /** Normal, with mean 0 and variance 1. */
  normal(): number;
  /** A whole number from 0 up to, but not including, `below`. */
  integer(below: number): number;
}

const WARM_UP_STEPS = 20;

/** Doty-Humphrey's small fast counting generator (sfc32). Every bit of the seed counts. */
export function seededRandom(seed: number): Random {
  const seedBits = new DataView(new ArrayBuffer(8));
  seedBits.setFloat64(0, seed);
  let first = 0;
  let second = seedBits.getInt32(0);
  let third = seedBits.getInt32(4);
  let counter = 1;

  function nextWord(): number {
    const word = (first + second + counter) | 0;
    counter = (counter + 1) | 0;
    first = second ^ (second >>> 9);
    second = (third + (third << 3)) | 0;
    third = (((third << 21) | (third >>> 11)) + word) | 0;
    return word >>> 0;
  }

  function uniform(): number {
    return ((nextWord() >>> 5) * 2 ** 26 + (nextWord() >>> 6)) / 2 ** 53;
  }

  for (let step = 0; step < WARM_UP_STEPS; step++) {
    nextWord();
  }
  return {
    uniform,
    normal: () => Math.sqrt(-2 * Math.log(1 - uniform())) * Math.cos(2 * Math.PI * uniform()),
    integer: (below) => Math.floor(uniform() * below),
  };
}
