import { InputError, type Warn } from '../../numerics/errors.ts';

/** The shipped gases, by the name of their data files, with the other names that they go by. */
const SPELLINGS = {
  He: ['helium', 'helium-4', 'He-4', '4He'],
  Ne: ['neon'],
  Ar: ['argon'],
  Kr: ['krypton'],
  Xe: ['xenon'],
  H2: ['hydrogen'],
  N2: ['nitrogen'],
  O2: ['oxygen'],
  H2O: ['water', 'water-vapour', 'water-vapor'],
  CO2: ['carbon-dioxide'],
  CH4: ['methane'],
  C2H6: ['ethane'],
  iC4H10: ['isobutane', 'i-butane', 'iso', 'iso-C4H10', 'C4H10', 'methylpropane', 'R600a'],
  DME: ['dimethyl-ether', 'methoxymethane', 'methyl-ether', 'methyl-oxide', 'CH3OCH3', 'C2H6O'],
  CF4: ['tetrafluoromethane', 'carbon-tetrafluoride', 'freon', 'freon-14', 'R14'],
  C2H2F4: ['tetrafluoroethane', 'R134a', 'freon-134a', 'HFC-134a', 'TFE', 'C2F4H2', 'CH2FCF3'],
  SF6: ['sulphur-hexafluoride', 'sulfur-hexafluoride'],
} as const;

export type GasName = keyof typeof SPELLINGS;

export const GAS_NAMES = Object.keys(SPELLINGS) as readonly GasName[];

/** One gas of a mixture. The fractions of a mixture are by volume and sum to 1. */
export interface Component<Name extends string = GasName> {
  readonly name: Name;
  readonly fraction: number;
}

/** A name without letter case, blanks, punctuation or subscripts: "iso-C₄H₁₀" is "isoc4h10". */
export function plainSpelling(name: string): string {
  return name
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[\s_.,-]/g, '');
}

/** Every name of a shipped gas, its own first. */
export function spellingsOf(gas: GasName): readonly string[] {
  return [gas, ...SPELLINGS[gas]];
}

/** The shipped gas that goes by this name, if there is one. */
export function findGasName(name: string): GasName | undefined {
  const wanted = plainSpelling(name);
  return GAS_NAMES.find((gas) => spellingsOf(gas).some((other) => plainSpelling(other) === wanted));
}

/** The shipped gas that goes by this name; an unknown name is refused with the known ones. */
export function resolveGasName(name: string, port = 'components'): GasName {
  const gas = findGasName(name);
  if (gas) return gas;
  throw new InputError(`unknown gas "${name}"; the known gases are ${GAS_NAMES.join(', ')}`, {
    port,
  });
}

/** Turns `{ argon: 70, CO2: 30 }` into shipped gases with fractions that sum to 1. */
export function resolveComponents(
  parts: Readonly<Record<string, number>>,
  warn: Warn,
): Component[] {
  return normaliseComponents(parts, resolveGasName, warn);
}

/**
 * Fractions that sum to 1, in the order given. Two spellings of one gas are added up, and a gas
 * with no share is left out.
 */
export function normaliseComponents<Name extends string>(
  parts: Readonly<Record<string, number>>,
  resolve: (name: string) => Name,
  warn: Warn,
): Component<Name>[] {
  const shares = new Map<Name, number>();
  for (const [spelling, share] of Object.entries(parts)) {
    if (!Number.isFinite(share) || share < 0) {
      throw new InputError(`the share of ${spelling} must be 0 or more, not ${share}`, {
        port: 'components',
      });
    }
    const name = resolve(spelling);
    if (share > 0) shares.set(name, (shares.get(name) ?? 0) + share);
  }
  const sum = [...shares.values()].reduce((total, share) => total + share, 0);
  if (sum === 0 || !Number.isFinite(sum)) {
    throw new InputError('needs a gas with a share above 0, as in {"Ar": 70, "CO2": 30}', {
      port: 'components',
    });
  }
  const components = [...shares].map(([name, share]) => ({ name, fraction: share / sum }));
  if (![1, 100].some((whole) => Math.abs(sum / whole - 1) < 1e-6)) {
    warn(
      `The fractions sum to ${Number(sum.toPrecision(6))}, neither 1 nor 100: ` +
        `they were normalised to ${describeMixture(components)}.`,
    );
  }
  return components;
}

/** "Ar/CO2 70/30", or "CF4" for a pure gas. */
export function describeMixture(components: readonly Component<string>[]): string {
  const names = components.map(({ name }) => name).join('/');
  if (components.length === 1) return names;
  const percentages = components.map(({ fraction }) => Number((100 * fraction).toPrecision(4)));
  return `${names} ${percentages.join('/')}`;
}
