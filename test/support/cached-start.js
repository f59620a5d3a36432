// The main file of the bundled command. It keeps what V8 has compiled of each chunk, for the processes that start later.
import { existsSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { createRequire, Module } from 'node:module';
import { dirname } from 'node:path';
import { cachedDataVersionTag } from 'node:v8';
import { Script } from 'node:vm';

const require = createRequire(import.meta.url);
const uncached = new Map();

// By the end, the functions that have been called are compiled too.
process.on('exit', () => {
  for (const [cache, script] of uncached) {
    writeFileSync(`${cache}.${process.pid}`, script.createCachedData());
    renameSync(`${cache}.${process.pid}`, cache);
  }
});

require.extensions['.chunk'] = (module, filename) => {
  // The tag changes with V8's flags.
  const cache = `${filename}.${cachedDataVersionTag()}`;
  const cachedData = existsSync(cache) ? readFileSync(cache) : undefined;
  const script = new Script(Module.wrap(readFileSync(filename, 'utf8')), { filename, cachedData });
  if (!cachedData) uncached.set(cache, script);
  script.runInThisContext()(module.exports, createRequire(filename), module, filename, dirname(filename));
};

require('./main.chunk');
