/** Avalanches in which every electron is followed by Monte Carlo drift. */
import type { Random } from '../../numerics/random.ts';
import type { Chamber } from '../drift/chamber.ts';
import { readPosition, slicePositions, type Lines } from '../drift/lines.ts';
import { PathRecorder, withRoom } from '../drift/path-recorder.ts';
import { Rate } from '../drift/rate.ts';
import { Walker } from '../drift/walker.ts';
import { newVector, type Vector } from '../field/probe.ts';
import { Status } from '../field/status.ts';
import type { Positions } from '../track/track.ts';

export interface AvalancheOptions {
  readonly townsend?: boolean;
  readonly attachment?: boolean;
  /** Once so many electrons have been made, those in flight finish without ionising. */
  readonly limit?: number;
  /** Whether to keep every electron's path. That changes nothing else. */
  readonly paths?: boolean;
}

export const DEFAULT_LIMIT = 1_000_000;

export interface Avalanche {
  /** Every electron from its birth, the first one first. */
  readonly electrons: Lines;
  /** Where and when each ionisation left its ion. */
  readonly ions: Positions;
  /** The electrons that did not attach. */
  readonly size: number;
  /** Whether it reached the limit. */
  readonly stopped: boolean;
  /** The least and the greatest |E| that it met. */
  readonly weakest: number;
  readonly strongest: number;
}

/** The births are also the queue of electrons that wait to be followed. */
class Growth {
  readonly walker: Walker;
  readonly births = new PathRecorder();
  readonly recorder: PathRecorder | undefined;
  stopped = false;

  /** For each birth, the diffusion that its parent had not yet drawn: across, then along. */
  private owed: Float64Array = new Float64Array(64);
  private readonly ionising: Rate;
  private readonly attaching: Rate;
  /** The ∫α and ∫η to the next event. They have no memory, so one electron takes on the last one's. */
  private untilIonising = NaN;
  private untilAttaching = NaN;
  private readonly point = newVector();

  constructor(
    chamber: Chamber,
    private readonly random: Random,
    private readonly options: Required<AvalancheOptions>,
  ) {
    this.walker = new Walker(chamber, 'electron');
    this.ionising = new Rate(this.walker.flow, 'townsend');
    this.attaching = new Rate(this.walker.flow, 'attachment');
    this.untilIonising = random.exponential();
    this.untilAttaching = random.exponential();
    this.recorder = options.paths ? new PathRecorder() : undefined;
  }

  /** Ionisation and attachment are Poisson processes in ∫α and ∫η, whatever the steps. */
  follow(electron: number): void {
    const { walker, births, recorder, options } = this;
    walker.begin(readPosition(births, electron, this.point), births.t[electron]);
    walker.owedAcross = this.owed[2 * electron];
    walker.owedAlong = this.owed[2 * electron + 1];
    while (walker.status === Status.inGas) {
      recorder?.add(walker.here, walker.time);
      if (!walker.advance(this.random)) break;
      const covered = options.attachment ? this.shareBeforeAttaching() : 1;
      if (options.townsend && !this.stopped) this.multiply(covered);
      if (recorder) walker.record(recorder, covered);
      if (covered < 1) walker.stopAt(covered, Status.attached);
    }
    recorder?.add(walker.here, walker.time);
  }

  private shareBeforeAttaching(): number {
    const { attaching, untilAttaching } = this;
    const attaches = untilAttaching < attaching.along(this.walker.step).total;
    this.untilAttaching = attaches ? this.random.exponential() : untilAttaching - attaching.total;
    return attaches ? attaching.fractionAt(untilAttaching) : 1;
  }

  private multiply(share: number): void {
    const { ionising } = this;
    const mean = ionising.along(this.walker.step).upTo(share);
    while (this.untilIonising < mean && !this.stopped) {
      this.ionise(ionising.fractionAt(this.untilIonising));
      this.untilIonising += this.random.exponential();
    }
    this.untilIonising -= mean;
  }

  private ionise(fraction: number): void {
    const { walker, births, point } = this;
    this.stopped = births.count >= this.options.limit;
    if (this.stopped) return;
    const slot = 2 * births.count;
    this.owed = withRoom(this.owed, slot);
    this.owed[slot] = walker.owedAcrossAt(fraction);
    this.owed[slot + 1] = walker.owedAlongAt(fraction);
    walker.step.positionAt(fraction, point);
    births.add(point, walker.timeAt(fraction));
  }
}

export function growAvalanche(
  chamber: Chamber,
  first: Readonly<Vector> & { readonly t: number },
  random: Random,
  {
    townsend = true,
    attachment = true,
    limit = DEFAULT_LIMIT,
    paths = false,
  }: AvalancheOptions = {},
): Avalanche {
  const growth = new Growth(chamber, random, { townsend, attachment, limit, paths });
  const { walker, births, recorder } = growth;
  const ends = new PathRecorder();
  const statuses: number[] = [];
  const offsets = [0];
  let size = 0;
  let weakest = Infinity;
  let strongest = 0;

  births.add(first, first.t);
  for (let electron = 0; electron < births.count; electron++) {
    growth.follow(electron);
    ends.add(walker.here, walker.time);
    statuses.push(walker.status);
    if (recorder) offsets.push(recorder.count);
    if (walker.status !== Status.attached) size++;
    weakest = Math.min(weakest, walker.weakest);
    strongest = Math.max(strongest, walker.strongest);
  }

  const start = births.positions();
  const electrons: Lines = {
    kind: 'lines',
    chamber,
    particle: 'electron',
    technique: 'monte-carlo',
    shape: [births.count],
    start,
    end: ends.positions(),
    status: new Float64Array(statuses),
    paths: recorder && { ...recorder.positions(), offsets: new Float64Array(offsets) },
  };
  const ions = slicePositions(start, 1, births.count);
  return { electrons, ions, size, stopped: growth.stopped, weakest, strongest };
}
