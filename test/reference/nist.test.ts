import fs from 'node:fs';
import { expect, it } from 'vitest';
import { expectClose } from '../support/expect-close.ts';
import { runNode } from '../support/run-node.ts';
import { shared } from '../support/shared.ts';

function readProblem(file: string) {
  const text = fs.readFileSync(shared(`files/nist/${file}`), 'utf8');
  const formula = /^\s*y\s*=([^]*?)\+\s*e\s*$/m.exec(text)[1].trim();
  const parameters = [...text.matchAll(/^\s*(b\d+)\s*=(.*)$/gm)].map(([, name, figures]) => {
    const [far, near, value, error] = figures.trim().split(/\s+/).map(Number);
    return { name, far, near, value, error };
  });
  const [, ...lines] = text.slice(text.lastIndexOf('Data:')).trim().split('\n');
  const rows = lines.map((line) => line.trim().split(/\s+/).map(Number));
  return { formula, parameters, y: rows.map(([y]) => y), x: rows.map(([, x]) => x) };
}

// Nelson's problem has two variables.
const files = fs.readdirSync(shared('files/nist')).filter((file) => file !== 'Nelson.dat');

it('finds all 26 problems', () => expect(files).toHaveLength(26));

it.each(files.flatMap((file) => ['near', 'far'].map((from) => [file, from])))(
  "reaches NIST's certified values for %s from the %s start",
  (file, from) => {
    const { formula, parameters, x, y } = readProblem(file);
    const start = Object.fromEntries(parameters.map((p) => [p.name, p[from]]));
    const fit = runNode('FIT_FUNCTION', { x, y, function: formula, start });
    expect(fit.warnings).toEqual([]);
    expect(fit.ok).toBe(true);
    expectClose(
      fit.parameters,
      parameters.map((p) => p.value),
      { rel: 1e-5 },
    );
    // Lanczos1 fits exactly, so its errors are rounding noise.
    if (file === 'Lanczos1.dat') return;
    expectClose(
      fit.errors,
      parameters.map((p) => p.error),
      { rel: 1e-4 },
    );
  },
);
