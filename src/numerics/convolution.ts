import FFT from 'fft.js';
import { memoByIdentity, memoByKey } from './memo.ts';

/** The Fourier transform of `size` real numbers: real and imaginary parts of terms 0 to size / 2. */
export type Spectrum = Float64Array;

interface Plan {
  readonly fft: FFT;
  readonly input: Float64Array;
  readonly output: Float64Array;
}

const plans = memoByKey<Plan>(8);

function planFor(size: number): Plan {
  return plans(String(size), () => ({
    fft: new FFT(size),
    input: new Float64Array(size),
    output: new Float64Array(2 * size),
  }));
}

/** The size of transform that holds `length` terms without wrapping around. */
export function transformSize(length: number): number {
  return 2 ** Math.max(2, Math.ceil(Math.log2(length)));
}

export function toSpectrum(values: Float64Array, size: number): Spectrum {
  const { fft, input, output } = planFor(size);
  input.set(values);
  input.fill(0, values.length);
  fft.realTransform(output, input);
  return output.slice(0, size + 2);
}

/** The first `length` terms. The Hartley transform, Re − Im, is real and is its own inverse. */
export function fromSpectrum(spectrum: Spectrum, length: number): Float64Array {
  const size = spectrum.length - 2;
  const { fft, input, output } = planFor(size);
  toHartley(spectrum, input);
  fft.realTransform(output, input);
  toHartley(output, input);
  const values = input.slice(0, length);
  for (let i = 0; i < length; i++) values[i] /= size;
  return values;
}

function toHartley(spectrum: Spectrum, out: Float64Array): void {
  const size = out.length;
  out[0] = spectrum[0];
  for (let k = 1; k <= size / 2; k++) {
    out[size - k] = spectrum[2 * k] + spectrum[2 * k + 1];
    out[k] = spectrum[2 * k] - spectrum[2 * k + 1];
  }
}

export function addProduct(sum: Spectrum, a: Spectrum, b: Spectrum): Spectrum {
  for (let k = 0; k < sum.length; k += 2) {
    sum[k] += a[k] * b[k] - a[k + 1] * b[k + 1];
    sum[k + 1] += a[k] * b[k + 1] + a[k + 1] * b[k];
  }
  return sum;
}

const kernelSpectra = memoByIdentity<Float64Array, Map<number, Spectrum>>(() => new Map());

function spectrumOfKernel(kernel: Float64Array, size: number): Spectrum {
  const spectra = kernelSpectra(kernel);
  const spectrum = spectra.get(size) ?? toSpectrum(kernel, size);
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
  const product = new Float64Array(size + 2);
  addProduct(product, toSpectrum(active, size), spectrumOfKernel(kernel, size));
  result.set(fromSpectrum(product, active.length), first);
  return result;
}
