// What it costs to issue a token, to check a request and to introspect a token.
import { adminPassword, Logond } from '../lib/logond.mjs';
import { freePorts } from '../lib/ports.mjs';
import { startNginx } from '../peers/proxies.mjs';
import { basic, cookieOf, secret, tokensFor } from '../peers/verify.logond.mjs';
import { compare, load, opensslRsa, pinServers } from './load.mjs';

const asClient = `Authorization: ${basic('bench', secret).authorization}`;

// The defaults, with one client and the audit log in a file.
function startServer(owner, settings) {
  return Logond.start(owner, {
    audit: { file: 'audit.log' },
    clients: [{
      id: 'bench', secret, grants: ['client_credentials', 'password'], authorities: ['bench.read'],
    }],
    ...settings,
  });
}

let files = 0;

function loadOn(logond, route, credentials, options) {
  const file = logond.write(`credentials-${files++}`, credentials.join('\n'));
  const target = { pid: logond.server.child.pid, url: logond.url + route };
  return load({ ...target, credentials: file, ...options });
}

async function userToken(logond) {
  const fields = { grant_type: 'password', username: 'admin', password: adminPassword };
  return (await tokensFor(logond, 'bench', fields)).access_token;
}

export async function measureTokens(owner) {
  pinServers(owner);
  const issuing = (logond) => loadOn(logond, '/oauth/token', [asClient], {
    form: 'grant_type=client_credentials',
    expected: '"access_token":"ey',
  });
  const rs256 = await startServer(owner);
  const es256 = await startServer(owner, { tokens: { algorithm: 'ES256' } });
  const ceiling = 'openssl speed rsa2048';
  return compare([
    { name: ceiling, round: opensslRsa },
    { name: 'RS256 client-credentials tokens', round: issuing(rs256), beside: ceiling },
    { name: 'ES256 client-credentials tokens', round: issuing(es256) },
  ]);
}

export async function measureVerify(owner) {
  pinServers(owner);
  const logond = await startServer(owner);
  const cookie = `Cookie: ${(await cookieOf(logond, 'admin', adminPassword)).cookie}`;
  const token = `Authorization: Bearer ${await userToken(logond)}`;
  const verifying = (credential) =>
    loadOn(logond, '/auth/verify', [credential], { header: 'Remote-User', expected: 'admin' });

  const [port] = await freePorts(1);
  const { pid } = await startNginx(owner, port, `server {
    listen 127.0.0.1:${port};
    keepalive_requests 1000000000;
    return 200 ok;
  }`);
  const atNginx = { pid, url: `http://127.0.0.1:${port}/`, expected: 'ok' };
  const ceiling = 'nginx return 200';
  return compare([
    { name: ceiling, round: loadOn(logond, '', [cookie], atNginx) },
    { name: '/auth/verify with a cookie', round: verifying(cookie), beside: ceiling },
    { name: '/auth/verify with a bearer token', round: verifying(token), beside: ceiling },
  ]);
}

export async function measureIntrospection(owner) {
  pinServers(owner);
  const logond = await startServer(owner);
  const options = { form: `token=${await userToken(logond)}`, expected: '"active":true' };
  const round = loadOn(logond, '/introspect', [asClient], options);
  return compare([{ name: 'Introspection', round }]);
}
