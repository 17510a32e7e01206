// Loopback ports for servers that are told their port, and must come back on the same one.
//
// A port that the system picks could be picked again, by a test that runs beside this one, before
// the server has bound it. So each process takes a block below the system's range, and holds the
// block's first port to keep the others out.
import { once } from 'node:events';
import { createServer } from 'node:net';

const firstBlock = 20_000;
const lastBlock = 32_000;
const blockSize = 200;

// Null if the port is taken.
async function tryToListen(port) {
  const server = createServer().listen(port, '127.0.0.1').unref();
  return once(server, 'listening').then(() => server, () => null);
}

async function claimBlock() {
  for (let start = firstBlock; start < lastBlock; start += blockSize) {
    if (await tryToListen(start)) {
      return start;
    }
  }
  throw new Error('no block of ports is free');
}

let block;
let handedOut = 0;

async function freePort() {
  const start = await (block ??= claimBlock());
  for (let tries = 0; tries < blockSize; tries++) {
    const port = start + 1 + (handedOut++ % (blockSize - 1));
    const server = await tryToListen(port);
    if (server) {
      await new Promise((resolve) => server.close(resolve));
      return port;
    }
  }
  throw new Error('no port of this block is free');
}

export function freePorts(count) {
  return Promise.all(Array.from({ length: count }, freePort));
}
