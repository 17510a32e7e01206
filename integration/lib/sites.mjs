// Other parties' web servers, on loopback.
import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import http from 'node:http';
import https from 'node:https';
import { join } from 'node:path';

// Answers each request with handle(request, response) until `owner` ends. Gives its origin.
export async function startSite(owner, handle, tls) {
  const server = tls ? https.createServer(tls, handle) : http.createServer(handle);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  owner.after(() => {
    server.close();
    server.closeAllConnections();
  });
  return `${tls ? 'https' : 'http'}://127.0.0.1:${server.address().port}`;
}

// Writes tls.crt and tls.key, self-signed for 127.0.0.1, and gives their content.
export function makeCertificate(folder) {
  execFileSync('openssl', [
    'req', '-x509', '-newkey', 'rsa:2048', '-nodes', '-subj', '/CN=test', '-keyout', 'tls.key',
    '-out', 'tls.crt', '-addext', 'subjectAltName=IP:127.0.0.1',
  ], { cwd: folder, stdio: 'pipe' });
  const read = (name) => readFileSync(join(folder, name));
  return { cert: read('tls.crt'), key: read('tls.key') };
}
