import FFT from 'fft.js';
import { memoByIdentity, memoByKey } from './memo.ts';

/** The Fourier transform of `size` real numbers: real and imaginary parts of terms 0 to size / 2. */
export type Spectrum = Float64Array;

/** A transform of one size, with room to work in: large arrays are slow to allocate. */
interface Plan {
  readonly fft: FFT;
  readonly input: Float64Array;
  readonly output: Float64Array;
  readonly factor: Spectrum;
  readonly product: Spectrum;
}

const plans = memoByKey<Plan>(8);

function planFor(size: number): Plan {
  return plans(String(size), () => ({
    fft: new FFT(size),
    input: new Float64Array(size),
    output: new Float64Array(2 * size),
    factor: newSpectrum(size),
    product: newSpectrum(size),
  }));
}

/** The size of transform that holds `length` terms without wrapping around. */
export function transformSize(length: number): number {
  return 2 ** Math.max(2, Math.ceil(Math.log2(length)));
}

export function newSpectrum(size: number): Spectrum {
  return new Float64Array(size + 2);
}

/** Writes the transform of the values, padded with zeros, into a spectrum, and returns that. */
export function toSpectrum(values: Float64Array, spectrum: Spectrum): Spectrum {
  const { fft, input, output } = planFor(spectrum.length - 2);
  input.set(values);
  input.fill(0, values.length);
  fft.realTransform(output, input);
  spectrum.set(output.subarray(0, spectrum.length));
  return spectrum;
}

/** Adds the first terms of the inverse transform to `sum`. The Hartley transform, Re − Im, is real and is its own inverse. */
export function addFromSpectrum(sum: Float64Array, spectrum: Spectrum): void {
  const size = spectrum.length - 2;
  const { fft, input, output } = planFor(size);
  toHartley(spectrum, input);
  fft.realTransform(output, input);
  toHartley(output, input);
  for (let i = 0; i < sum.length; i++) sum[i] += input[i] / size;
}

function toHartley(spectrum: Spectrum, out: Float64Array): void {
  const size = out.length;
  out[0] = spectrum[0];
  for (let k = 1; k <= size / 2; k++) {
    out[size - k] = spectrum[2 * k] + spectrum[2 * k + 1];
    out[k] = spectrum[2 * k] - spectrum[2 * k + 1];
  }
}

export function addProduct(sum: Spectrum, a: Spectrum, b: Spectrum): void {
  for (let k = 0; k < sum.length; k += 2) {
    sum[k] += a[k] * b[k] - a[k + 1] * b[k + 1];
    sum[k + 1] += a[k] * b[k + 1] + a[k + 1] * b[k];
  }
}

const kernelSpectra = memoByIdentity<Float64Array, Map<number, Spectrum>>(() => new Map());

function spectrumOfKernel(kernel: Float64Array, size: number): Spectrum {
  const spectra = kernelSpectra(kernel);
  const spectrum = spectra.get(size) ?? toSpectrum(kernel, newSpectrum(size));
  spectra.set(size, spectrum);
  return spectrum;
}

/**
 * Σ kernel[j] values[k − j], for each k of `values`. The result is exactly zero until the values
 * begin. The transform of a kernel is kept, so do not change one that has been used.
 */
export function convolve(values: Float64Array, kernel: Float64Array): Float64Array {
  const result = new Float64Array(values.length);
  const first = values.findIndex((value) => value !== 0);
  if (first < 0) return result;
  const active = values.subarray(first);
  const size = transformSize(active.length + kernel.length - 1);
  const { factor, product } = planFor(size);
  addProduct(product.fill(0), toSpectrum(active, factor), spectrumOfKernel(kernel, size));
  addFromSpectrum(result.subarray(first), product);
  return result;
}
