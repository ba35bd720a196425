import { Curve } from '../cross-sections.ts';
import { estimateProfile, type Profile } from '../energy-range.ts';
import { gainAndLoss, NO_EQUILIBRIUM, RUNS_AWAY, TOO_MANY_RUNAWAYS } from '../swarm.ts';
import type { Failure, Swarm } from '../swarm.ts';
import { basisFor } from './basis.ts';
import { dot } from './blocks.ts';
import { coefficientsOf, type Coefficients, type Problem } from './coefficients.ts';
import { Equation, type Harmonics } from './equation.ts';

/** The cells in speed, the spherical harmonics, and the e-folds of the distribution that are kept. */
export interface Resolution {
  readonly cells: number;
  readonly terms: number;
  readonly depth: number;
}

/** Each step refines all three, so that two steps that agree vouch for all three. */
const RESOLUTIONS: readonly Resolution[] = [
  { cells: 24, terms: 4, depth: 24 },
  { cells: 36, terms: 6, depth: 28 },
  { cells: 54, terms: 8, depth: 32 },
  { cells: 80, terms: 12, depth: 38 },
  { cells: 120, terms: 16, depth: 46 },
];

/** The change between two steps that is accepted. The error left is several times smaller. */
const TOLERANCE = 0.01;

/** A change this large, this late, means that there is nothing to converge to. */
const HOPELESS = { step: 2, difference: 0.15 };

export interface Solution extends Swarm {
  readonly resolution: Resolution;
}

/** The swarm in a uniform electric field. */
export function solveSwarm(problem: Problem): Solution | Failure {
  const solution = refine(problem);
  if (!('failure' in solution) || solution === RUNS_AWAY) return solution;
  // Where a few fast electrons outlive the rest, the swarm may settle although no stream does.
  const attaches = problem.medium.channels.some(({ kind }) => kind === 'attachment');
  return attaches ? refine({ ...problem, estimatesLoss: true }) : solution;
}

/** Tries ever finer discretisations until two agree. */
function refine(problem: Problem): Solution | Failure {
  let coarser: Coefficients | undefined;
  for (const [step, resolution] of RESOLUTIONS.entries()) {
    const finer = solveAt(problem, resolution, coarser);
    if (finer && finer.runaways > TOO_MANY_RUNAWAYS) return RUNS_AWAY;
    const difference = finer && coarser ? change(problem, coarser, finer) : Infinity;
    if (finer && difference < TOLERANCE) return { ...finer, resolution };
    if (step >= HOPELESS.step && !(difference < HOPELESS.difference)) return NO_EQUILIBRIUM;
    coarser = finer;
  }
  return { failure: 'the result keeps changing with the resolution' };
}

/** The swarm from one discretisation, unless that gives none that is physical. */
export function solveAt(
  problem: Problem,
  { cells, terms, depth }: Resolution,
  coarser?: Coefficients,
): Coefficients | undefined {
  const { medium, field } = problem;
  const profile = estimateProfile(medium, field, depth);
  const equation = new Equation(medium, field, basisFor(profile, cells), terms - 1);
  const start = { f: oneElectron(equation, profile), mode: coarser?.mode };
  const result = coefficientsOf(problem, equation, start);
  if (!result || !isPhysical(result)) return undefined;
  // What leaves a range that ends below the runaway energy is an error that the next step shows.
  const holdsAll = profile.depths[profile.depths.length - 1] > 0.99 * depth;
  return holdsAll ? { ...result, runaways: 0 } : result;
}

function oneElectron(equation: Equation, { speeds, depths }: Profile): Harmonics {
  const { edges } = equation.basis;
  const depthAt = new Curve(speeds, depths);
  const [zero, ...anisotropic] = equation.zero();
  const shape = zero.map((_, i) => Math.exp(-depthAt.at(edges[Math.max(0, i - 1)])));
  const electrons = dot(equation.counter, shape);
  return [shape.map((value) => value / electrons), ...anisotropic];
}

const mainValues = ({ meanEnergy, velocity, diffusion }: Swarm): number[] => [
  meanEnergy,
  velocity[0],
  ...diffusion,
];

function isPhysical(swarm: Swarm): boolean {
  return (
    mainValues(swarm).every((x) => x > 0 && x < Infinity) && swarm.perCm.every(Number.isFinite)
  );
}

/**
 * The largest relative change of a coefficient. Ionisation and attachment count in full down to one
 * electron in 1000 V, and for less and less below that, where they hardly change a swarm.
 */
function change({ medium, field }: Problem, coarser: Swarm, finer: Swarm): number {
  const before = mainValues(coarser);
  const changes = mainValues(finer).map((value, i) => Math.abs(before[i] / value - 1));
  const [old, recent] = [coarser, finer].map(({ perCm }) => gainAndLoss(medium, perCm));
  for (const key of ['gain', 'loss'] as const) {
    const perVolt = recent[key] / field + 1e-9;
    const discount = Math.max(1, -Math.log10(perVolt) - 2) ** 2;
    changes.push(Math.abs(old[key] - recent[key]) / field / perVolt / discount);
  }
  return Math.max(...changes);
}
