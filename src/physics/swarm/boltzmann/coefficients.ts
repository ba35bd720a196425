import { SPEED_AT_1_EV, type Medium } from '../medium.ts';
import { gainAndLoss, STRONG_ATTACHMENT, type Definition, type Swarm } from '../swarm.ts';
import { dot } from './blocks.ts';
import { combineHarmonics } from './equation.ts';
import type { ConstrainedSolver, Equation, Harmonics, Mode } from './equation.ts';

/** In cm/µs and cm²/µs. */
interface Transport {
  readonly velocity: number;
  readonly longitudinal: number;
  readonly transverse: number;
}

export interface Problem {
  readonly medium: Medium;
  /** V/cm. */
  readonly field: number;
  readonly definition: Definition;
  /** Settles for an estimate of the steady stream, if more electrons are lost than made. */
  readonly estimatesLoss?: boolean;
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
  for (let round = 0; round < 12; round++) {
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

function ratesOf(equation: Equation, f: Harmonics, scale: number): Float64Array {
  return Float64Array.from(equation.collisions.rates, (weights) => scale * dot(weights, f[0]));
}

const speedOf = (equation: Equation, f: Harmonics): number => integral(equation.streamAlong(f));

/** How often in a cm the field supplies the mean energy. */
const relaxationsPerCm = (equation: Equation, f: Harmonics): number =>
  equation.field / meanEnergyOf(equation, f);

/** Townsend's steady stream: the gradient at which the swarm no longer grows in time. */
function steadyState(
  equation: Equation,
  pulsed: Eigenmode,
  bulk: Transport,
  { coarser, estimatesLoss }: { coarser?: Mode; estimatesLoss?: boolean },
): (Pick<Swarm, 'perCm' | 'isSteady'> & { gradient: number }) | undefined {
  const guess = guessGradient(pulsed.value, bulk);
  const relaxations = relaxationsPerCm(equation, pulsed.f);
  // Electrons that are attached before they relax reach no steady shape: the guess is all there is.
  if (guess < (estimatesLoss ? 0 : -STRONG_ATTACHMENT * relaxations)) {
    const perCm = ratesOf(equation, pulsed.f, guess / pulsed.value);
    return { gradient: guess, perCm, isSteady: false };
  }
  const start = { value: coarser?.gradient ?? guess, f: pulsed.f };
  const isFlat = Math.abs(guess) < 1e-4 * relaxations;
  const mode = isFlat ? start : findMode(equation, 'gradient', start, () => relaxations);
  if (!mode) return undefined;
  const perCm = ratesOf(equation, mode.f, 1 / speedOf(equation, mode.f));
  return { gradient: mode.value, perCm, isSteady: true };
}

/** Solves one discretisation, from a rough distribution and, if there is one, a coarser result. */
export function coefficientsOf(
  { medium, definition, estimatesLoss }: Problem,
  equation: Equation,
  start: { readonly f: Harmonics; readonly mode?: Mode },
): Coefficients | undefined {
  const relaxationRate = (f: Harmonics): number =>
    relaxationsPerCm(equation, f) * speedOf(equation, f);
  const growth = start.mode?.growth ?? gainAndLoss(medium, ratesOf(equation, start.f, 1)).gain;
  const pulsed = findMode(equation, 'growth', { value: growth, f: start.f }, relaxationRate);
  if (!pulsed) return undefined;
  const transport = transportOf(equation, pulsed);
  const steady = steadyState(equation, pulsed, transport.bulk, {
    coarser: start.mode,
    estimatesLoss,
  });
  if (!steady) return undefined;

  const { velocity, longitudinal, transverse } = transport[definition];
  const [isotropic] = pulsed.f;
  return {
    meanEnergy: meanEnergyOf(equation, pulsed.f),
    velocity: [velocity, 0, 0],
    diffusion: [longitudinal, transverse, transverse],
    hallDiffusion: 0,
    rates: ratesOf(equation, pulsed.f, SPEED_AT_1_EV),
    perCm: steady.perCm,
    isSteady: steady.isSteady,
    runaways: (equation.outflow * isotropic[isotropic.length - 1]) / relaxationRate(pulsed.f),
    mode: { growth: pulsed.value, gradient: steady.gradient },
  };
}
