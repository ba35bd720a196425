/** The cross-sections that a user brings, and the choice of one gas among them. */
import { InputError, suggest } from '../../numerics/errors.ts';
import { findGasName } from '../../physics/swarm/gas-names.ts';
import type { Block } from './read.ts';

export interface LxcatFile {
  readonly name: string;
  readonly blocks: readonly Block[];
}

/** Where two files have the same gas, the later one counts. */
export interface CrossSectionLibrary {
  readonly kind: 'cross-sections';
  readonly files: readonly LxcatFile[];
}

const distinct = (names: readonly string[]): string[] => [...new Set(names)];

/** The name of a shipped gas for any of its spellings, so that its other data can be found. */
function gasOf(target: string): string {
  return (/[+^*-]$/.test(target) ? undefined : findGasName(target)) ?? target;
}

const isSameGas = (a: string, b: string): boolean =>
  gasOf(a).toLowerCase() === gasOf(b).toLowerCase();

export function gasesIn({ files }: CrossSectionLibrary): string[] {
  const targets = distinct(files.flatMap(({ blocks }) => blocks.map(({ target }) => target)));
  return distinct(targets.map(gasOf));
}

/** The library's own name for a gas, if it has that gas. */
export function findGas(library: CrossSectionLibrary, name: string): string | undefined {
  return gasesIn(library).find((gas) => isSameGas(gas, name));
}

export function onlyDatabase(file: LxcatFile, database: string): LxcatFile {
  const wanted = database.trim().toLowerCase();
  const blocks = file.blocks.filter((block) => block.database.toLowerCase() === wanted);
  if (blocks.length > 0) return { ...file, blocks };
  const known = distinct(file.blocks.map((block) => block.database)).filter(Boolean);
  throw new InputError(`there is no database "${database}"${suggest(database, known)}`, {
    port: 'database',
    file: file.name,
  });
}

/** The blocks of one gas, if the library has it. They must all come from one database. */
export function blocksOfGas({ files }: CrossSectionLibrary, gas: string): LxcatFile | undefined {
  for (const { name, blocks: all } of files.toReversed()) {
    const targets = distinct(all.map(({ target }) => target)).filter((one) => isSameGas(one, gas));
    const blocks = all.filter(({ target }) => targets.includes(target));
    const databases = distinct(blocks.map(({ database }) => database));
    if (databases.length === 1) return { name, blocks };
    if (databases.length === 0) continue;
    throw new InputError(
      `${gas} is in ${databases.length} databases, which must not be added up; set "database" on ` +
        `LXCAT_FILE to one of ${databases.join(', ')}`,
      { file: name, line: blocks[0].line },
    );
  }
  return undefined;
}
