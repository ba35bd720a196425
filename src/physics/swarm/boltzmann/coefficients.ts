import { SPEED_AT_1_EV, type Medium } from '../medium.ts';
import { gainAndLoss, type Definition, type Swarm } from '../swarm.ts';
import { dot } from './blocks.ts';
import { combineHarmonics } from './equation.ts';
import type { ConstrainedSolver, Equation, Harmonics, Mode } from './equation.ts';

/** In cm/µs and cm²/µs. */
interface Transport {
  readonly velocity: number;
  readonly longitudinal: number;
  readonly transverse: number;
}

/** A swarm, with the two eigenvalues from which a finer solution can start. */
export interface Coefficients extends Swarm {
  readonly mode: Mode;
}

/** The integral over velocity of a projected function: the splines sum to 1. */
function integral([isotropic]: Harmonics): number {
  return isotropic.reduce((sum, element) => sum + element, 0);
}

/** ε = u² is a sum of the splines, each weighted by the product of its two inner knots. */
function meanEnergyOf(equation: Equation, f: Harmonics): number {
  const { edges, cells } = equation.basis;
  const edge = (i: number): number => edges[Math.min(cells, Math.max(0, i))];
  return equation.weigh(f)[0].reduce((sum, weight, i) => sum + weight * edge(i - 1) * edge(i), 0);
}

interface Eigenmode {
  readonly value: number;
  readonly f: Harmonics;
  readonly solve: ConstrainedSolver;
}

/**
 * Inverse iteration for the growth or the gradient at which A f = 0 has a solution. It stops when the
 * shift is right to within a small part of `relaxation`, the distance to the next eigenvalue.
 */
function findMode(
  equation: Equation,
  unknown: keyof Mode,
  start: { value: number; f: Harmonics },
  relaxation: (f: Harmonics) => number,
): Eigenmode | undefined {
  let { value: shift, f } = start;
  for (let round = 0; round < 8; round++) {
    const solve = equation.solverAlong({ growth: 0, gradient: 0, [unknown]: shift });
    let omega = 0;
    for (let i = 0; i < 3; i++) {
      const direction = unknown === 'growth' ? equation.weigh(f) : equation.streamAlong(f);
      ({ f, omega } = solve(equation.zero(), direction, 1));
    }
    shift += omega;
    if (Math.abs(omega) <= 2e-3 * relaxation(f)) return { value: shift, f, solve };
  }
  return undefined;
}

/**
 * The density-gradient expansion, f = F n − F_L ∂n/∂z − F_T ∂n/∂x + ..., of Kumar, Skullerud and
 * Robson, Aust. J. Phys. 33 (1980) 343. Each bulk coefficient is the ω that makes the equation of
 * the next order solvable, so all but F_T come from the factorisation that gave F.
 */
function transportOf(equation: Equation, mode: Eigenmode): Record<Definition, Transport> {
  const { f, solve, value: growth } = mode;
  const density = equation.weigh(f);
  const current = equation.streamAlong(f);
  const along = solve(current, density, 0);
  const across = equation.solveAcross({ growth, gradient: 0 }, equation.streamAcross(f));
  const spreadAlong = equation.streamAlong(along.f);
  const spreadAcross = equation.streamBack(across);
  const aboutCentre = combineHarmonics(1, spreadAlong, -along.omega, equation.weigh(along.f));
  return {
    flux: {
      velocity: SPEED_AT_1_EV * integral(current),
      longitudinal: SPEED_AT_1_EV * integral(spreadAlong),
      transverse: SPEED_AT_1_EV * integral(spreadAcross),
    },
    bulk: {
      velocity: SPEED_AT_1_EV * along.omega,
      longitudinal: SPEED_AT_1_EV * solve(aboutCentre, density, 0).omega,
      transverse: SPEED_AT_1_EV * solve(spreadAcross, density, 0).omega,
    },
  };
}

/**
 * A first guess at the gradient k of the steady state, from ν − W k + D k² = 0. With gain, it leaves
 * D out: that errs low, away from the other modes, which crowd in from above in a strong field.
 */
function guessGradient(growth: number, { velocity, longitudinal }: Transport): number {
  const rate = growth * SPEED_AT_1_EV;
  return (2 * rate) / (velocity + Math.sqrt(velocity ** 2 - 4 * Math.min(0, rate) * longitudinal));
}

/** Solves one discretisation, from a rough distribution and, if there is one, a coarser result. */
export function coefficientsOf(
  medium: Medium,
  equation: Equation,
  definition: Definition,
  start: { readonly f: Harmonics; readonly mode?: Mode },
): Coefficients | undefined {
  const ratesOf = (f: Harmonics, scale: number): Float64Array =>
    Float64Array.from(equation.collisions.rates, (weights) => scale * dot(weights, f[0]));
  const speedOf = (f: Harmonics): number => integral(equation.streamAlong(f));
  // The energy relaxes over a cm this often, and in unit time this often.
  const perLength = (f: Harmonics): number => equation.field / meanEnergyOf(equation, f);
  const perTime = (f: Harmonics): number => perLength(f) * speedOf(f);

  const growth = start.mode?.growth ?? gainAndLoss(medium, ratesOf(start.f, 1)).gain;
  const pulsed = findMode(equation, 'growth', { value: growth, f: start.f }, perTime);
  if (!pulsed) return undefined;
  const transport = transportOf(equation, pulsed);

  const gradient = start.mode?.gradient ?? guessGradient(pulsed.value, transport.bulk);
  const guess = { value: gradient, f: pulsed.f };
  const isFlat = Math.abs(gradient) < 1e-4 * perLength(pulsed.f);
  const steady = isFlat ? guess : findMode(equation, 'gradient', guess, perLength);
  if (!steady) return undefined;

  const { velocity, longitudinal, transverse } = transport[definition];
  const [isotropic] = pulsed.f;
  return {
    meanEnergy: meanEnergyOf(equation, pulsed.f),
    velocity: [velocity, 0, 0],
    diffusion: [longitudinal, transverse, transverse],
    hallDiffusion: 0,
    rates: ratesOf(pulsed.f, SPEED_AT_1_EV),
    perCm: ratesOf(steady.f, 1 / speedOf(steady.f)),
    runaways: (equation.outflow * isotropic[isotropic.length - 1]) / perTime(pulsed.f),
    mode: { growth: pulsed.value, gradient: steady.value },
  };
}
