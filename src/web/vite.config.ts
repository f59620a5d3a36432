import { execSync } from 'node:child_process';
import { readdirSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { defineConfig, type Plugin } from 'vite';

const hub = process.env.HUB_URL ?? 'http://127.0.0.1:4000';

/** The hub's other routes, exactly, as Vite serves the sources from folders of the same names. */
const FILE_ROUTES = String.raw`^/(edifact|csv(/\w+)?|bo4e|push|readiness|(mabis|outbox)/[\w-]+\.(edi|csv|txt))(\?|$)`;

const changedAt = (path: string): number => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

/**
 * The console imports its operations from generated files, which a fresh clone lacks. Generating them takes longer
 * than the rest of the build, so it is left out while no input is newer than the last run.
 */
const codegen: Plugin = {
  name: 'codegen',
  buildStart() {
    const here = (path: string): string => join(import.meta.dirname, path);
    const generated = here('hub/generated');
    const lastRun = join(generated, '.last-run');
    const inputs = readdirSync(here('.'), { recursive: true, encoding: 'utf8' })
      .concat('../../schema/schema.graphql', '../../package-lock.json')
      .map(here)
      .filter((path) => !path.startsWith(generated));
    if (inputs.every((path) => changedAt(path) < changedAt(lastRun))) return;
    execSync('npm run codegen', { stdio: 'pipe' });
    writeFileSync(lastRun, '');
  },
};

/** The hub sends NAME.gz to a browser that takes gzip, so it packs nothing while it runs. */
const gzipAssets: Plugin = {
  name: 'gzip-assets',
  writeBundle({ dir }, bundle) {
    for (const file of Object.values(bundle)) {
      if (!file.fileName.startsWith('assets/')) continue;
      writeFileSync(join(dir!, `${file.fileName}.gz`), gzipSync(file.type === 'chunk' ? file.code : file.source));
    }
  },
};

export default defineConfig({
  plugins: [codegen, gzipAssets],
  // Relative URLs and routes in the fragment let a proxy serve the hub under any path.
  base: './',
  // src/api/console.ts puts a fresh nonce in its place.
  html: { cspNonce: '__CSP_NONCE__' },
  build: {
    outDir: '../../dist/web',
    emptyOutDir: true,
    assetsInlineLimit: 0,
    reportCompressedSize: false,
    chunkSizeWarningLimit: 1500,
    // The libraries mark modules for server components, which a console in the browser has none of.
    rolldownOptions: { checks: { moduleLevelDirective: false } },
    // The bundle holds other people's code, so their licences travel with it.
    license: { fileName: 'licenses.md' },
  },
  server: { proxy: { '/graphql': { target: hub, ws: true }, [FILE_ROUTES]: hub } },
});
