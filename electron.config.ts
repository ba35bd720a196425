import type { Configuration } from 'electron-builder';

/** An unpacked Electron to build on, in place of the one that electron-builder would download. */
const electronDist = process.env.ELECTRON_DIST;

const MIME_TYPE = 'application/x-driftgraph';

const config: Configuration = {
  appId: 'org.driftgraph.editor',
  productName: 'driftgraph',
  directories: { output: 'release', buildResources: 'assets' },
  icon: 'assets/icon.png',
  files: ['dist/{node,preload,renderer}/**', 'assets/icon.png', 'data/**', 'graphs/**'],
  // Users' node modules, file dialogs and the command line all need real paths into the package.
  asar: false,
  npmRebuild: false,
  publish: null,
  linux: {
    target: ['AppImage', 'tar.gz'],
    category: 'Science',
    fileAssociations: [{ ext: 'graph.json', name: 'driftgraph graph', mimeType: MIME_TYPE }],
  },
  // macOS and Windows see only the last extension, so there the editor joins the "Open with" list
  // of JSON files and leaves their default program alone.
  mac: {
    target: 'dmg',
    category: 'public.app-category.education',
    fileAssociations: [{ ext: 'json', name: 'JSON document', role: 'Editor', rank: 'Alternate' }],
  },
  win: { target: 'nsis' },
  nsis: { oneClick: false, include: 'assets/open-with.nsh' },
  ...(electronDist && { electronDist, electronVersion: process.env.ELECTRON_VERSION }),
};

export default config;
