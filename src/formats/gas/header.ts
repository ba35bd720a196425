import { checkLimit } from '../../numerics/limits.ts';
import { axisFault, inPercent } from '../../physics/gas/build.ts';
import type { Excitation, Grid, Level } from '../../physics/gas/gas.ts';
import { quoted, type LineReader } from '../text/line-reader.ts';
import { scanNumbers } from '../text/numbers.ts';
import { UNITS_PER_TESLA, VERSIONS, mixtureSlots } from './layout.ts';

/** What stands before the table of a `.gas` file. */
export interface Header {
  readonly version: number;
  /** Whether a GASOK bit, counted from 1, is set. */
  readonly has: (flag: number) => boolean;
  readonly identifier: string;
  readonly grid: Grid;
  readonly components: Record<string, number>;
  readonly excitations: readonly Excitation[];
  readonly ionisations: readonly Level[];
}

export function readHeader(reader: LineReader): Header {
  const versionText = reader.labelled('Version');
  const version = Number(versionText);
  if (!VERSIONS.includes(version)) {
    reader.fail(`gas files of versions 10 to 13 are read, not of version ${quoted(versionText)}`);
  }
  const flags = reader.labelled('GASOK bits').toUpperCase();
  if (!/^[TF]{16,20}$/.test(flags)) reader.fail('the GASOK bits must be 20 letters T or F');
  const identifier = reader.labelled('Identifier');
  if (reader.sees('Clusters')) reader.labelled('Clusters');

  const { magneticAxes, counts } = readDimension(reader);
  const [fields, angles, magneticFields, excitations, ionisations] = counts;
  return {
    version,
    has: (flag) => flags[flag - 1] === 'T',
    identifier,
    grid: {
      reducedFields: readAxis(reader, 'E fields', fields),
      angles: readAxis(reader, 'E-B angles', angles).map(withTrueRightAngle),
      magneticFields: readAxis(reader, 'B fields', magneticFields).map((b) => b / UNITS_PER_TESLA),
      magneticAxes,
    },
    components: readMixture(reader, version),
    excitations: readLevels(reader, 'Excitation', excitations).map(({ label, numbers }) => {
      const [energy, probability = 0, distance = 0, delay = 0] = numbers;
      return { label, energy, transfer: [probability, distance, delay] };
    }),
    ionisations: readLevels(reader, 'Ionisation', ionisations).map(({ label, numbers }) => ({
      label,
      energy: numbers[0],
    })),
  };
}

function readDimension(reader: LineReader): { magneticAxes: boolean; counts: number[] } {
  const text = reader.labelled('Dimension').toUpperCase();
  const counts = scanNumbers(text.slice(1)) ?? [];
  const whole = counts.every((count, i) => Number.isInteger(count) && count >= (i < 3 ? 1 : 0));
  if (!/^[TF]/.test(text) || counts.length !== 5 || !whole) {
    reader.fail('the dimension must be T or F, then the counts of E, angles, B and of both levels');
  }
  const magneticAxes = text.startsWith('T');
  if (!magneticAxes && counts[1] * counts[2] > 1) {
    reader.fail('a table marked F has one angle and one magnetic field');
  }
  checkLimit('points in a gas table', counts[0] * counts[1] * counts[2], reader.place());
  return { magneticAxes, counts };
}

function readAxis(reader: LineReader, label: string, count: number): Float64Array {
  reader.labelled(label);
  const axis = reader.numbers(count, `the ${label}`);
  const fault = axisFault(axis);
  return fault ? reader.fail(`the ${label} ${fault}`) : axis;
}

/** Files round π/2 up, which would put the commonest angle between two nodes. */
function withTrueRightAngle(angle: number): number {
  return angle > Math.PI / 2 && angle < Math.PI / 2 + 1e-7 ? Math.PI / 2 : angle;
}

function readMixture(reader: LineReader, version: number): Record<string, number> {
  reader.labelled('Mixture');
  const names = mixtureSlots(version);
  const shares: Record<string, number> = {};
  reader.numbers(names.length, 'the mixture').forEach((share, slot) => {
    if (!(share >= 0 && share < 1e100)) reader.fail(`the mixture cannot hold a share of ${share}`);
    shares[names[slot]] = (shares[names[slot]] ?? 0) + share;
  });
  return inPercent(shares);
}

function readLevels(
  reader: LineReader,
  kind: string,
  count: number,
): { label: string; numbers: number[] }[] {
  const levels = [];
  while (levels.length < count) {
    const text = reader.labelled(kind).replace(/^[\d*]+\s*:\s*/, '');
    const isQuoted = text.startsWith('"');
    const end = isQuoted ? text.lastIndexOf('"') + 1 : text.search(/\s|$/);
    const numbers = scanNumbers(text.slice(end)) ?? [];
    if (numbers.length === 0 || !numbers.every(Number.isFinite)) {
      reader.fail(`expected the label and the energy of a level, but found ${quoted(text)}`);
    }
    levels.push({
      label: (isQuoted ? text.slice(1, end - 1) : text.slice(0, end)).trim(),
      numbers,
    });
  }
  return levels;
}
