import fs from 'node:fs';
import path from 'node:path';
import { packageRoot } from '../../src/runtime/files.ts';

/** The absolute path of a file in the folder of reference material beside the repository. */
export function shared(name: string): string {
  return path.resolve(packageRoot(), '../shared', name);
}

export function readShared(name: string) {
  return JSON.parse(fs.readFileSync(shared(name), 'utf8'));
}

/** The family of each of Garfield's procedures. */
export function procedureFamilies(): Map<string, string> {
  const [, ...rows] = fs.readFileSync(shared('spec/procedures.tsv'), 'utf8').trim().split('\n');
  return new Map(rows.map((row) => row.split('\t') as [string, string]));
}

/** Classic Garfield's results for the procedures of these families. */
export function procedureCases(...families: string[]) {
  const familyOf = procedureFamilies();
  const { cases } = readShared('reference/procedure-cases.json');
  return cases.filter(({ procedure }) => families.includes(familyOf.get(procedure)));
}
