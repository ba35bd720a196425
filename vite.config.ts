import { defineConfig, type UserConfig } from 'vite';

/** Packages that load files of their own at run time. All others are bundled, to start quickly. */
const external = ['electron', 'piscina', '@resvg/resvg-js'];

function forNode(outDir: string, input: Record<string, string>): UserConfig {
  return {
    ssr: { noExternal: true, external },
    // The main entry of jsonc-parser is a UMD module that cannot be bundled.
    resolve: { alias: { 'jsonc-parser': 'jsonc-parser/lib/esm/main.js' } },
    build: {
      ssr: true,
      target: 'node20',
      outDir,
      rolldownOptions: { input, external, output: { chunkFileNames: '[name]-[hash].js' } },
    },
  };
}

const modes: Record<string, UserConfig> = {
  node: forNode('dist/node', {
    index: 'src/index.ts',
    cli: 'src/cli/index.ts',
    worker: 'src/host/worker.ts',
  }),
  bench: forNode('build/bench', { main: 'bench/main.ts' }),
};

export default defineConfig(({ mode }) => ({ logLevel: 'warn', ...modes[mode] }));
