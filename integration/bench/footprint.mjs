// How long the server takes to start, and how much memory it holds when idle.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, rmSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

import { Logond, program } from '../lib/logond.mjs';
import { median } from './statistics.mjs';

const rounds = 11;

function answers(port) {
  return new Promise((resolve) => {
    const socket = connect(port, '127.0.0.1').on('error', () => resolve(false));
    socket.write('GET /login HTTP/1.0\r\n\r\n');
    socket.once('data', (reply) => resolve(socket.destroy() && reply.includes(' 200 ')));
  });
}

async function startOnce(logond) {
  const started = performance.now();
  const server = spawn(program, ['serve', '-c', logond.configFile], { stdio: 'ignore' });
  const ended = once(server, 'exit');
  try {
    while (!await answers(logond.port)) {
      if (performance.now() - started > 10_000) {
        throw new Error('the server did not start');
      }
    }
    const startMs = performance.now() - started;
    await sleep(1500);
    const memory = readFileSync(`/proc/${server.pid}/smaps_rollup`, 'utf8');
    const mebibytes = (name) => Number(memory.match(`\n${name}: +(\\d+)`)[1]) / 1024;
    return { startMs, pss: mebibytes('Pss'), rss: mebibytes('Rss') };
  } finally {
    server.kill();
    await ended;
  }
}

export async function measureFootprint(owner) {
  const logond = await Logond.create(owner, { bootstrap: undefined });
  const fresh = [];
  const again = [];
  for (let round = 0; round < rounds; round++) {
    for (const name of ['logond.db', 'logond.db-wal', 'logond.db-shm', 'master.key']) {
      rmSync(join(logond.folder, name), { force: true });
    }
    fresh.push(await startOnce(logond));
    again.push(await startOnce(logond));
  }
  const middle = (runs, key) => median(runs.map((run) => run[key])).toFixed(1);
  return {
    'First start to first page': `${middle(fresh, 'startMs')} ms`,
    'Later start to first page': `${middle(again, 'startMs')} ms`,
    'Idle memory, PSS': `${middle(again, 'pss')} MiB`,
    'Idle memory, RSS': `${middle(again, 'rss')} MiB`,
  };
}
