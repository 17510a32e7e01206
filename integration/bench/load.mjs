// Puts a server under load from wrk, each on a core of its own, and says what a request cost it.
import { execFile, execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';

import { median } from './statistics.mjs';

const run = promisify(execFile);
const script = fileURLToPath(new URL('load.lua', import.meta.url));
const rounds = 5;
const roundSeconds = 2;
const connections = 16;

function allowedCores() {
  const list = readFileSync('/proc/self/status', 'utf8').match(/Cpus_allowed_list:\s*(\S+)/)[1];
  return list.split(',').flatMap((range) => {
    const [first, last = first] = range.split('-').map(Number);
    return Array.from({ length: last - first + 1 }, (_, index) => first + index);
  });
}

const cores = allowedCores();

// Until `owner` ends, all that this process starts has one core, and knows it from the outset.
export function pinServers(owner) {
  if (cores.length < 2) {
    throw new Error('this measurement needs two cores');
  }
  const pin = (list) => execFileSync('taskset', ['-cp', list.join(), process.pid]);
  pin([cores[0]]);
  owner.after(() => pin(cores));
}

// User and system time, of all its threads.
function cpuSeconds(pid) {
  const ticksPerSecond = 100;
  const fields = readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ')[1].split(' ');
  return (Number(fields[11]) + Number(fields[12])) / ticksPerSecond;
}

// Gives a function that runs one round. Each reply must be a 200 with `expected` in its body, or in
// its `header` if one is named. `credentials` is a file of header lines, sent in turn.
export function load({ pid, url, credentials, form = '', header = '', expected }) {
  return async (seconds) => {
    const before = cpuSeconds(pid);
    const wrk = run('taskset', [
      '-c', cores[1], 'wrk', '-t1', `-c${connections}`, `-d${seconds}s`, '-s', script, url,
      '--', credentials, form, header, expected,
    ]);
    const report = JSON.parse((await wrk).stdout.match(/^\{.*/m)[0]);
    const cpu = cpuSeconds(pid) - before;
    if (report.good === 0 || report.bad > 0) {
      throw new Error(`${url}: ${report.good} replies were right, and ${report.bad} were not`);
    }
    const { good, p50, p99 } = report;
    return { rate: good / cpu, wallRate: good / report.seconds, p50, p99 };
  };
}

// One round of `openssl speed`, which also counts by CPU time. It signs, and then verifies.
export async function opensslRsa() {
  const { stdout } = await run('openssl', ['speed', '-mr', '-seconds', '1', 'rsa2048']);
  return { rate: Number(stdout.match(/^\+F2:\d+:2048:([\d.]+)/m)[1]) };
}

const whole = (number) => Math.round(number).toLocaleString('en');

function describe(results, ceiling) {
  const middle = (key) => median(results.map((result) => result[key]));
  const rates = results.map((result) => result.rate);
  const range = `${whole(Math.min(...rates))} to ${whole(Math.max(...rates))}`;
  const parts = [`${whole(middle('rate'))} a CPU second (${range})`];
  if (ceiling) {
    parts.push(`${median(rates.map((rate, round) => rate / ceiling[round].rate)).toFixed(2)} x`);
  }
  if (results[0].wallRate) {
    parts.push(`${whole(middle('wallRate'))} a second`);
    parts.push(...['p50', 'p99'].map((key) => `${key} ${middle(key).toFixed(2)} ms`));
  }
  return parts.join(', ');
}

// Each work is { name, round }, and `beside` may name another to compare it with. They take turns,
// so that a busy moment of the machine falls on all alike.
export async function compare(works) {
  const results = new Map(works.map(({ name }) => [name, []]));
  for (const { round } of works) {
    await round(1);
  }
  for (let turn = 0; turn < rounds; turn++) {
    for (const { name, round } of works) {
      results.get(name).push(await round(roundSeconds));
    }
  }
  return Object.fromEntries(
    works.map(({ name, beside }) => [name, describe(results.get(name), results.get(beside))]));
}
