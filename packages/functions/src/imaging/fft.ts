/** The discrete Fourier transform of any length, in place and without scaling. */

/** Replaces (real, imaginary) by sum_j x_j exp(-2 pi i j k / n). Swapping the two flips the sign. */
export type Transform = (real: Float64Array, imaginary: Float64Array) => void;

/** Cooley and Tukey's butterflies, for a power of two. */
function radixTwo(length: number): Transform {
  const angles = new Float64Array(length >> 1).map((_, index) => (-2 * Math.PI * index) / length);
  const cosines = angles.map(Math.cos);
  const sines = angles.map(Math.sin);
  const reversed = new Int32Array(length);
  for (let index = 1; index < length; index++) {
    reversed[index] = (reversed[index >> 1] >> 1) | (index & 1 ? length >> 1 : 0);
  }

  function reorder(values: Float64Array): void {
    for (let index = 0; index < length; index++) {
      const partner = reversed[index];
      if (index < partner) {
        const kept = values[index];
        values[index] = values[partner];
        values[partner] = kept;
      }
    }
  }

  return (real, imaginary) => {
    reorder(real);
    reorder(imaginary);
    for (let half = 1, stride = length >> 1; half < length; half *= 2, stride >>= 1) {
      for (let first = 0; first < length; first += 2 * half) {
        for (let low = first, turn = 0; low < first + half; low++, turn += stride) {
          const high = low + half;
          const turnedReal = cosines[turn] * real[high] - sines[turn] * imaginary[high];
          const turnedImaginary = cosines[turn] * imaginary[high] + sines[turn] * real[high];
          real[high] = real[low] - turnedReal;
          imaginary[high] = imaginary[low] - turnedImaginary;
          real[low] += turnedReal;
          imaginary[low] += turnedImaginary;
        }
      }
    }
  };
}

interface Complexes {
  readonly real: Float64Array;
  readonly imaginary: Float64Array;
}

/** Multiplies the first entries of (real, imaginary) by the factors. */
function multiply(real: Float64Array, imaginary: Float64Array, factors: Complexes): void {
  for (let index = 0; index < factors.real.length; index++) {
    const product = real[index] * factors.real[index] - imaginary[index] * factors.imaginary[index];
    imaginary[index] =
      real[index] * factors.imaginary[index] + imaginary[index] * factors.real[index];
    real[index] = product;
  }
}

/** Bluestein's identity 2jk = j^2 + k^2 - (k - j)^2 turns any length into a convolution. */
function chirped(length: number): Transform {
  const padded = 2 ** Math.ceil(Math.log2(2 * length - 1));
  const transform = radixTwo(padded);
  // Reducing the square first keeps the angles accurate.
  const angles = new Float64Array(length).map(
    (_, index) => (-Math.PI * ((index * index) % (2 * length))) / length,
  );
  const chirp = { real: angles.map(Math.cos), imaginary: angles.map(Math.sin) };
  const kernel = { real: new Float64Array(padded), imaginary: new Float64Array(padded) };
  for (let lag = 1 - length; lag < length; lag++) {
    const place = (lag + padded) % padded;
    kernel.real[place] = chirp.real[Math.abs(lag)] / padded;
    kernel.imaginary[place] = -chirp.imaginary[Math.abs(lag)] / padded;
  }
  transform(kernel.real, kernel.imaginary);
  const longReal = new Float64Array(padded);
  const longImaginary = new Float64Array(padded);
  const headReal = longReal.subarray(0, length);
  const headImaginary = longImaginary.subarray(0, length);

  return (real, imaginary) => {
    multiply(real, imaginary, chirp);
    longReal.fill(0, length).set(real);
    longImaginary.fill(0, length).set(imaginary);
    transform(longReal, longImaginary);
    multiply(longReal, longImaginary, kernel);
    transform(longImaginary, longReal);
    real.set(headReal);
    imaginary.set(headImaginary);
    multiply(real, imaginary, chirp);
  };
}

export function planTransform(length: number): Transform {
  return (length & (length - 1)) === 0 ? radixTwo(length) : chirped(length);
}
