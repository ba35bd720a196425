import type { Random } from '../../../numerics/random.ts';
import { Curve } from '../cross-sections.ts';
import { estimateProfile } from '../energy-range.ts';
import type { Medium } from '../medium.ts';
import { gainAndLoss, NO_EQUILIBRIUM, RUNS_AWAY, type Failure } from '../swarm.ts';
import { isotropicVelocity } from './collider.ts';
import type { Fields } from './flight.ts';
import { Electron, Population, WINDOW } from './population.ts';
import { COLLISIONS, emptyTally, FLOW, RUNAWAYS, type Tally } from './tally.ts';

const ELECTRONS = 100;

/** A step is long enough once an electron's energy keeps less than this correlation over it. */
const GREATEST_CORRELATION = 0.35;
/** And once it has this many collisions in it, so that it forgets its direction too. */
const LEAST_COLLISIONS = 6;
const PROBING_STEPS = 3;

/** The search for a step may take this many times the collisions that are asked for. */
const PROBING_ALLOWANCE = 5;
const LEAST_ALLOWANCE = 5e6;

export interface Run {
  readonly medium: Medium;
  readonly fields: Fields;
  /** The real collisions to tally, once the swarm has settled. */
  readonly collisions: number;
  /** The same for all runs that are to be added up, so that they find the same step. */
  readonly common: Random;
  readonly own: Random;
}

/** Lets one swarm settle, and then tallies it. */
export function runSwarm(run: Run): Tally | Failure {
  const { medium, fields, common, own } = run;
  const population = new Population(medium, fields, startingElectrons(run, common));
  const step = relaxationTime(population, run);
  if (typeof step !== 'number') return step;

  const meanEnergy = mean(population.electrons.map(({ energy }) => energy));
  const advance = (): boolean => {
    const survives = population.step(step, own);
    population.gradient = gradientOf(medium, population.tally, fields.electric / meanEnergy);
    return survives;
  };
  for (let i = 0; i < WINDOW; i++) if (!advance()) return endOf(population);
  population.tally = emptyTally(medium.channels.length);
  while (population.tally.totals[COLLISIONS] < run.collisions) {
    if (!advance()) return endOf(population);
  }
  return population.tally;
}

const mean = (values: readonly number[]): number =>
  values.reduce((sum, value) => sum + value, 0) / values.length;

const endOf = ({ tally }: Population): Failure =>
  tally.totals[RUNAWAYS] > 0 ? RUNS_AWAY : NO_EQUILIBRIUM;

/** Electrons near equilibrium. B cools them, but the search for a step outlasts that. */
function startingElectrons({ medium, fields }: Run, random: Random): Electron[] {
  const { speeds, depths } = estimateProfile(medium, fields.electric, 6);
  const speedAt = new Curve(depths, speeds);
  return Array.from(
    { length: ELECTRONS },
    () => new Electron(isotropicVelocity(speedAt.at(random.gamma(1.5)), random)),
  );
}

/** Doubles the step until electrons forget their energy in it, which also settles the swarm. */
function relaxationTime(population: Population, run: Run): number | Failure {
  const allowance = Math.max(LEAST_ALLOWANCE, PROBING_ALLOWANCE * run.collisions);
  for (let step = 8 * population.flightTime; step < Infinity; step *= 2) {
    const { totals } = population.tally;
    const earlier = totals[COLLISIONS];
    const correlations = [];
    for (let i = 0; i < PROBING_STEPS; i++) {
      if (!population.step(step, run.common)) return endOf(population);
      correlations.push(energyCorrelation(population.electrons));
    }
    const collisions = (totals[COLLISIONS] - earlier) / (PROBING_STEPS * ELECTRONS);
    if (mean(correlations) < GREATEST_CORRELATION && collisions > LEAST_COLLISIONS) return step;
    if (totals[COLLISIONS] > allowance) break;
  }
  return { failure: 'the swarm needs more collisions to settle' };
}

function energyCorrelation(electrons: readonly Electron[]): number {
  const centred = (values: number[]): number[] => {
    const centre = mean(values);
    return values.map((value) => value - centre);
  };
  const before = centred(electrons.map(({ earlierEnergy }) => earlierEnergy));
  const after = centred(electrons.map(({ energy }) => energy));
  const product = (a: number[], b: number[]): number => mean(a.map((value, i) => value * b[i]));
  return product(before, after) / Math.sqrt(product(before, before) * product(after, after));
}

/** The net Townsend coefficient along E so far. Feeding it back makes the weights self-consistent. */
function gradientOf(medium: Medium, { steadyCounts, totals }: Tally, greatest: number): number {
  const { gain, loss } = gainAndLoss(medium, steadyCounts);
  if (!(totals[FLOW] > 0)) return 0;
  return Math.max(-greatest, Math.min(greatest, (gain - loss) / totals[FLOW]));
}
