import { copyFile, mkdir, readFile, rm, writeFile } from 'node:fs/promises';
import { build } from 'esbuild';
import { licencesOf } from './packaging/licences.js';
import { ROOT } from './setup/run.js';

process.chdir(ROOT);
await rm('dist', { recursive: true, force: true });

// Less text is less to parse and to hold. Names stay, so that a stack trace can be read.
const compact = { minifyWhitespace: true, minifySyntax: true, lineLimit: 200 };
// Node 18 and Chromium 114 are what the oldest supported Electron, 25, holds.
const common = { ...compact, bundle: true, logLevel: 'warning', absWorkingDir: ROOT, metafile: true };
const forNode = {
  ...common,
  outExtension: { '.js': '.cjs' },
  platform: 'node',
  target: 'node18',
  // Electron 25 cannot import from inside its archive.
  supported: { 'dynamic-import': false },
  external: ['electron', '@resvg/resvg-wasm', 'bufferutil', 'utf-8-validate'],
};
// Few players need these, so each is a file of its own, which is read when it is first imported.
const LIBRARIES = ['mqtt', 'aedes', 'prom-client', 'http-proxy-agent', 'https-proxy-agent', 're2js'];
const librariesApart = {
  name: 'libraries-apart',
  setup: ({ onResolve }) =>
    onResolve({ filter: new RegExp(`^(${LIBRARIES.join('|')})$`) }, ({ path }) => ({
      path: `./libraries/${path}.cjs`,
      external: true,
    })),
};
// The settings store is given no schema and no migrations, and the libraries for those are half of the supervisor.
const storeWithoutSchemas = {
  name: 'store-without-schemas',
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^(ajv|semver)/ }, ({ path, importer }) =>
      /node_modules[/\\]conf[/\\]/.test(importer) ? { path, namespace: 'left-out' } : undefined,
    );
    onLoad({ filter: /./, namespace: 'left-out' }, () => ({ contents: 'module.exports = {};' }));
  },
};
const built = await Promise.all([
  build({
    ...forNode,
    entryPoints: {
      cli: 'src/cli/main.ts',
      commands: 'src/cli/commands.ts',
      'electron-entry': 'src/main/electron/entry.ts',
      'browser-main': 'src/main/browser/main.ts',
      'electron-main': 'src/main/electron/main.ts',
      'script-worker': 'src/main/scripts/worker.ts',
      'picture-decoder': 'src/main/decoders/main.ts',
      preload: 'src/preload/bridge.ts',
      'page-preload': 'src/preload/page.ts',
    },
    outdir: 'dist',
    // Its other build asks for `import.meta`, which CommonJS lacks.
    alias: { '@hyzyla/pdfium': './node_modules/@hyzyla/pdfium/dist/index.cjs' },
    plugins: [librariesApart, storeWithoutSchemas],
  }),
  build({
    ...forNode,
    entryPoints: Object.fromEntries(LIBRARIES.map((name) => [name, name])),
    outdir: 'dist/libraries',
  }),
  build({
    ...common,
    entryPoints: [
      { in: 'src/renderer/main.ts', out: 'stage' },
      { in: 'src/renderer/stage.css', out: 'stage' },
      { in: 'src/renderer/pictures/still-worker.ts', out: 'still-worker' },
      { in: 'src/renderer/page-agent/main.ts', out: 'page-agent' },
      { in: 'src/renderer/studio/main.tsx', out: 'studio' },
      { in: 'src/renderer/studio/styles/studio.css', out: 'studio' },
      { in: 'src/renderer/fleet/main.tsx', out: 'fleet' },
      { in: 'src/renderer/fleet/fleet.css', out: 'fleet' },
      { in: 'src/renderer/studio/diagram/layout-worker.ts', out: 'layout-worker' },
    ],
    outdir: 'dist/stage',
    target: 'chrome114',
    loader: { '.woff2': 'file' },
    assetNames: '[name]',
  }),
  build({
    ...common,
    entryPoints: { hls: 'src/renderer/clips/hls.ts', keyboard: 'src/renderer/visitors/screen-keyboard.ts' },
    outdir: 'dist/stage',
    target: 'chrome114',
    format: 'esm',
    // Its other build holds a polyfill for each old browser.
    alias: { 'simple-keyboard': './node_modules/simple-keyboard/build/index.modern.esm.js' },
    minify: true,
  }),
]);
// One letter past Latin-1 makes V8 hold a whole bundle at two bytes a letter, and esbuild leaves those of a pattern as they are.
for (const file of Object.keys(built[0].metafile.outputs)) {
  const escaped = (await readFile(file, 'utf8')).replace(/\\[ -~]|\\?([\u0080-\uffff])/g, (whole, letter) =>
    letter ? `\\u${letter.charCodeAt(0).toString(16).padStart(4, '0')}` : whole,
  );
  await writeFile(file, escaped);
}
await copyFile('src/renderer/index.html', 'dist/stage/index.html');
await copyFile('src/renderer/studio/index.html', 'dist/stage/studio.html');
await copyFile('src/renderer/fleet/index.html', 'dist/stage/fleet.html');
await copyFile('assets/icon.svg', 'dist/stage/icon.svg');
await copyFile('node_modules/hls.js/dist/hls.worker.js', 'dist/stage/hls-worker.js');
// Each is read only when a card needs it. libheif is under the LGPL, and stays apart so that it can be replaced.
const DECODERS = {
  'libheif.cjs': 'node_modules/libheif-js/libheif-wasm/libheif.js',
  'libheif.wasm': 'node_modules/libheif-js/libheif-wasm/libheif.wasm',
  'pdfium.wasm': 'node_modules/@hyzyla/pdfium/dist/pdfium.wasm',
  'magick.wasm': 'node_modules/@imagemagick/magick-wasm/dist/x86/magick.wasm',
};
await mkdir('dist/decoders');
for (const [name, from] of Object.entries(DECODERS)) await copyFile(from, `dist/decoders/${name}`);
const inputs = built.flatMap(({ metafile }) => Object.keys(metafile.inputs));
await writeFile('dist/licences.txt', licencesOf([...inputs, ...Object.values(DECODERS)]));
