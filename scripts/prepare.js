// npm runs this for `npm pack`, for an install from a git URL, and for each `npm install` in a checkout, which includes
// the one that it makes of that URL. Only the first two need a build, and the last may well lack the compiler.
import { spawnSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { sep } from 'node:path';

const { npm_command: command, INIT_CWD: calledIn } = process.env;
const isOwnInstall = ['install', 'ci'].includes(command) && `${calledIn}${sep}`.startsWith(`${process.cwd()}${sep}`);

if (!isOwnInstall) {
  // The compiler leaves the output of deleted sources behind.
  rmSync('dist', { recursive: true, force: true });
  // Standard output belongs to npm, which prints the tarball's name there.
  const { status } = spawnSync('npm run build', { shell: true, stdio: ['ignore', process.stderr, process.stderr] });
  process.exitCode = status ?? 1;
}
