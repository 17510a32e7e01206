// Runs clang-tidy on each compiled file, or on those in the folders given. A file that passed is
// not checked again until it, a header it includes, its flags, the checks or clang-tidy change.
import { execFile, execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { availableParallelism, homedir } from 'node:os';
import path from 'node:path';
import { promisify } from 'node:util';

const tidy = 'clang-tidy-19';
const root = process.cwd();
const build = path.join(root, 'build');
const cacheHome = process.env.XDG_CACHE_HOME ?? path.join(homedir(), '.cache');
const cache = path.join(cacheHome, 'logond-tidy');
const capture = { encoding: 'utf8', maxBuffer: 1 << 30 };

/** @type {(data: string | Buffer) => string} */
const sha256 = (data) => createHash('sha256').update(data).digest('hex');

/** @type {Map<string, string>} */
const fileHashes = new Map();

/** @type {(file: string) => string} */
function hashOfFile(file) {
  if (!fileHashes.has(file)) {
    fileHashes.set(file, sha256(readFileSync(file)));
  }
  return fileHashes.get(file);
}

/**
 * The files that the compiler read for each object, as Ninja recorded them.
 * @returns {Map<string, string[]>}
 */
function readInputs() {
  const records = execFileSync('ninja', ['-C', build, '-t', 'deps'], capture).trim().split('\n\n');
  return new Map(records.map((record) => {
    const [heading, ...files] = record.split('\n');
    return [heading.split(': #deps')[0], files.map((file) => path.resolve(build, file.trim()))];
  }));
}

/** @type {(unit: {file: string, command: string}, inputs: Map<string, string[]>) => string} */
function cacheKey(unit, inputs) {
  const files = inputs.get(unit.command.match(/ -o (\S+)/)[1]);
  if (!files) {
    throw new Error(`${unit.file} has not been compiled: run scripts/build --tests first`);
  }
  const checks = execFileSync(tidy, ['-p', build, '--dump-config', unit.file], capture);
  const flags = unit.command.replaceAll(root, '').replace(' -Werror', '');
  return sha256([version, checks, flags, ...files.map(hashOfFile)].join('\n'));
}

/** @type {(file: string, key: string) => Promise<void>} */
async function check(file, key) {
  const started = Date.now();
  try {
    await promisify(execFile)(tidy, ['-p', build, '--quiet', file], capture);
    writeFileSync(path.join(cache, key), '');
  } catch (failure) {
    console.error(failure.stdout || failure.message);
    process.exitCode = 1;
  }
  console.log(`clang-tidy ${path.relative(root, file)} (${Date.now() - started} ms)`);
}

const version = execFileSync(tidy, ['--version'], capture);
const folders = process.argv.slice(2).map((folder) => path.resolve(folder));
const inputs = readInputs();
const units = JSON.parse(readFileSync(path.join(build, 'compile_commands.json'), 'utf8'))
  .filter(({ file }) => folders.length === 0 || folders.some((folder) => file.startsWith(folder)));
const waiting = units
  .map((unit) => ({ file: unit.file, key: cacheKey(unit, inputs) }))
  .filter(({ key }) => !existsSync(path.join(cache, key)));

console.log(`clang-tidy: ${waiting.length} of ${units.length} files to check`);
mkdirSync(cache, { recursive: true });
await Promise.all(Array.from({ length: availableParallelism() }, async () => {
  for (let next = waiting.shift(); next; next = waiting.shift()) {
    await check(next.file, next.key);
  }
}));
