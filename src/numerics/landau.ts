import type { Random } from './random.ts';

/**
 * ln A(φ), with A = (φ / sin φ) exp(-φ cot φ). In Zolotarev's form of the stable laws, Landau's
 * distribution function is the mean of exp(-A exp(-x)) over φ from 0 to π.
 */
function logZolotarev(phi: number): number {
  return phi === 0 ? -1 : Math.log(phi / Math.sin(phi)) - phi / Math.tan(phi);
}

/** The standard Landau density, with its peak at x = -0.22278. Good to about 1e-10. */
export function landau(x: number): number {
  if (x < -8 || x === Infinity) return 0;
  return x < 0 ? landauRise(x) : landauTail(x);
}

/** The slope of Zolotarev's form by the midpoint rule: smooth, where Landau's integral oscillates. */
function landauRise(x: number): number {
  const steps = 128;
  let sum = 0;
  for (let step = 0; step < steps; step++) {
    const exponent = logZolotarev((Math.PI * (step + 0.5)) / steps) - x;
    sum += Math.exp(exponent - Math.exp(exponent));
  }
  return sum / steps;
}

/** Landau's integral of exp(-t ln t - x t) sin(π t) / π, by the trapezoid rule in ln t. */
function landauTail(x: number): number {
  const step = 0.1;
  let sum = 0;
  for (let u = -14; u < 4; u += step) {
    const t = Math.exp(u) / (1 + x);
    sum += t * Math.exp(-t * (Math.log(t) + x)) * Math.sin(Math.PI * t);
  }
  return (sum * step) / Math.PI;
}

/** An exact draw (Chambers, Mallows and Stuck 1976). */
export function drawLandau(random: Random): number {
  return logZolotarev(Math.PI * random.uniform()) - Math.log(random.exponential());
}
