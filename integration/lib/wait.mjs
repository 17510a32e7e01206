import { setTimeout as sleep } from 'node:timers/promises';

// Gives the first truthy result of `probe`. The limit only keeps a broken test from hanging.
export async function waitFor(what, probe, limitMs = 30_000) {
  for (const deadline = Date.now() + limitMs; Date.now() < deadline; await sleep(10)) {
    const result = await probe();
    if (result) {
      return result;
    }
  }
  throw new Error(`gave up waiting for ${what}`);
}

// Starts make(0), make(1) and so on all at once, and gives their results.
export function times(count, make) {
  return Promise.all(Array.from({ length: count }, (_, index) => make(index)));
}
