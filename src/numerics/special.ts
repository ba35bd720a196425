/** Special functions, good to about 1e-13. */

const HALF_LOG_TWO_PI = 0.5 * Math.log(2 * Math.PI);

/** From here on the asymptotic series of ln Γ and ψ reach full precision. */
const ASYMPTOTIC = 15;

/** ln |Γ(x)|: Stirling's series (Abramowitz and Stegun 6.1.41), with recurrence and reflection. */
export function logGamma(x: number): number {
  if (x <= 0 && Number.isInteger(x)) return Infinity;
  if (x < 0) return Math.log(Math.PI / Math.abs(Math.sin(Math.PI * x))) - logGamma(1 - x);
  let product = 1;
  let z = x;
  while (z < ASYMPTOTIC) product *= z++;
  const r = 1 / (z * z);
  const series = (1 / 12 - r * (1 / 360 - r * (1 / 1260 - r * (1 / 1680 - r / 1188)))) / z;
  return (z - 0.5) * Math.log(z) - z + HALF_LOG_TWO_PI + series - Math.log(product);
}

export function gamma(x: number): number {
  const magnitude = Math.exp(logGamma(x));
  if (x > 0) return Number.isInteger(x) ? Math.round(magnitude) : magnitude;
  return Math.floor(x) % 2 === 0 ? magnitude : -magnitude;
}

/** ψ(x), the slope of ln Γ (Abramowitz and Stegun 6.3.18). */
export function digamma(x: number): number {
  if (x < 0) return digamma(1 - x) - Math.PI / Math.tan(Math.PI * x);
  let sum = 0;
  let z = x;
  while (z < ASYMPTOTIC) sum += 1 / z++;
  const r = 1 / (z * z);
  const series = r * (1 / 12 - r * (1 / 120 - r * (1 / 252 - r * (1 / 240 - r / 132))));
  return Math.log(z) - 0.5 / z - series - sum;
}

/** Below this the power series of erf is used, above it the continued fraction of erfc. */
const ERF_SERIES_END = 2;

/** Abramowitz and Stegun 7.1.6. */
export function erf(x: number): number {
  if (Math.abs(x) >= ERF_SERIES_END) return Math.sign(x) * (1 - erfc(Math.abs(x)));
  let sum = 0;
  for (let n = 1, term = x; n < 70; n += 2) {
    sum += term;
    term *= (2 * x * x) / (n + 2);
  }
  return (2 / Math.sqrt(Math.PI)) * Math.exp(-x * x) * sum;
}

/** Abramowitz and Stegun 7.1.14. */
export function erfc(x: number): number {
  if (x < ERF_SERIES_END) return 1 - erf(x);
  let fraction = x;
  for (let n = 60; n > 0; n--) fraction = x + n / 2 / fraction;
  return Math.exp(-x * x) / (Math.sqrt(Math.PI) * fraction);
}
