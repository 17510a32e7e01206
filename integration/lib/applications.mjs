// OAuth clients that speak plain HTTP, for tests that need exact control of each request.
import './webcrypto.mjs';

import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';

import { createLocalJWKSet, jwtVerify } from 'jose';

import { adminPassword, Logond } from './logond.mjs';

export const password = adminPassword;
export const deviceGrant = 'urn:ietf:params:oauth:grant-type:device_code';
export const verifier = 'a-verifier-of-at-least-forty-three-characters';
export const challengeOf = (text) => createHash('sha256').update(text).digest('base64url');
export const basic = (id, secret) => `Basic ${Buffer.from(`${id}:${secret}`).toString('base64')}`;
export const bearer = (token) => ({ authorization: `Bearer ${token}` });

// Nothing connects to these redirect URIs: a Client follows no redirect.
export const clients = {
  web: {
    id: 'web',
    name: 'Web Reports',
    secret: 'the-secret-of-web',
    grants: ['authorization_code', 'refresh_token', 'client_credentials', 'password'],
    redirect_uris: ['https://web.test/callback'],
    post_logout_redirect_uris: ['https://web.test/bye'],
    scopes: ['openid', 'profile', 'email', 'groups', 'offline_access', 'reports.read'],
  },
  other: {
    id: 'other',
    secret: 'the-secret-of-other',
    redirect_uris: ['https://other.test/callback'],
  },
  tool: {
    id: 'tool',
    name: 'The Tool',
    grants: ['authorization_code', 'refresh_token', 'device_code'],
    redirect_uris: ['http://127.0.0.1/callback'],
  },
  gateway: {
    id: 'gateway',
    secret: 'the-secret-of-gateway',
    grants: ['client_credentials'],
    authorities: ['uaa.resource'],
  },
};

export const settings = {
  clients: Object.values(clients),
  permissions: [{ group: '*', scopes: ['reports.read'] }],
};

// For comparing in one assertion, such as "400 invalid_grant" or "200".
export function outcome(response) {
  return response.status === 200 ? '200' : `${response.status} ${response.json().error}`;
}

// The body of a response that must be a success.
export function granted(response) {
  assert.equal(response.status, 200, response.text);
  return response.json();
}

// What a redirect brings to the client, in its query or its fragment.
export function answerIn(response) {
  assert.ok(response.location, `${response.status} is no redirect: ${response.text}`);
  const { search, hash } = new URL(response.location);
  return Object.fromEntries(new URLSearchParams(hash.slice(1) || search));
}

// Leaves out a field that is undefined, and repeats one that is an array.
export function form(fields) {
  const pairs = Object.entries(fields).flatMap(([name, values]) => {
    return [values].flat().filter((value) => value !== undefined).map((value) => [name, value]);
  });
  return new URLSearchParams(pairs);
}

export class Application {
  // `client` is its entry in the configuration. A `browser` below is a Client.
  constructor(logond, client) {
    this.logond = logond;
    this.client = client;
    this.redirectUri = client.redirect_uris?.[0];
  }

  post(route, fields) {
    const { id, secret } = this.client;
    return secret
      ? this.logond.client().post(route, form(fields), { authorization: basic(id, secret) })
      : this.logond.client().post(route, form({ client_id: id, ...fields }));
  }

  token(fields) {
    return this.post('/oauth/token', fields);
  }

  authorizeRoute(parameters = {}) {
    return `/oauth/authorize?${form({
      client_id: this.client.id,
      response_type: 'code',
      redirect_uri: this.redirectUri,
      scope: 'openid',
      code_challenge: challengeOf(verifier),
      code_challenge_method: 'S256',
      ...parameters,
    })}`;
  }

  authorize(browser, parameters) {
    return browser.get(this.authorizeRoute(parameters));
  }

  async code(browser, parameters) {
    const answer = answerIn(await this.authorize(browser, parameters));
    assert.ok(answer.code, JSON.stringify(answer));
    return answer.code;
  }

  redeem(code, fields) {
    return this.token({
      grant_type: 'authorization_code',
      code,
      redirect_uri: this.redirectUri,
      code_verifier: verifier,
      ...fields,
    });
  }

  // By the code flow, for a browser that is signed in.
  async tokens(browser, parameters) {
    return granted(await this.redeem(await this.code(browser, parameters)));
  }

  passwordGrant(username, given = password, fields = {}) {
    return this.token({ grant_type: 'password', username, password: given, ...fields });
  }

  async ownToken(fields) {
    return granted(await this.token({ grant_type: 'client_credentials', ...fields })).access_token;
  }

  refresh(tokens, fields) {
    const { refresh_token } = tokens;
    return this.token({ grant_type: 'refresh_token', refresh_token, ...fields });
  }

  revoke(token) {
    return this.post('/oauth/revoke', { token });
  }

  async introspect(token) {
    return granted(await this.post('/introspect', { token }));
  }
}

// A server with `settings` and `overrides`, and an Application under the id of each client.
export async function startIssuer(owner, overrides = {}) {
  const config = { ...settings, ...overrides };
  const logond = await Logond.start(owner, config);
  const applications = config.clients.map((client) => [client.id, new Application(logond, client)]);
  return { logond, ...Object.fromEntries(applications) };
}

// A browser in which the user has signed in.
export async function signedIn(logond, username = 'admin', given = password) {
  const response = await logond.signIn(username, given);
  assert.equal(response.status, 303);
  return response.client;
}

// Signs in on the page that `response` leads to. Gives what the client is then sent. It follows
// only redirects that stay at the server.
export async function signInAt(response, browser, username) {
  const routeOf = ({ location }) => {
    assert.match(location, /^\/\w/);
    return location;
  };
  const accepted = await browser.signIn(username, password, routeOf(response));
  return answerIn(await browser.get(routeOf(accepted)));
}

// Gives a new passcode of the user who is signed in.
export async function passcodeOf(browser) {
  return (await browser.get('/passcode')).text.match(/id="passcode">([^<]+)/)[1];
}

// Checks the signature with the keys that are published now. Gives { payload, protectedHeader }.
export async function verifyJwt(logond, token, options) {
  const keys = granted(await logond.client().get('/token_keys'));
  return jwtVerify(token, createLocalJWKSet(keys), { issuer: logond.url, ...options });
}

// Whether a user's access token works. All four routes that take one must agree.
export async function works(logond, token) {
  const gateway = new Application(logond, clients.gateway);
  const statuses = await Promise.all([
    gateway.post('/check_token', { token }),
    logond.client().get('/userinfo', bearer(token)),
    logond.client().get('/auth/verify', bearer(token)),
  ].map(async (response) => (await response).status));
  const said = await gateway.introspect(token);
  if (said.active) {
    assert.deepEqual(statuses, [200, 200, 200]);
  } else {
    assert.deepEqual(said, { active: false });
    assert.match(statuses.join(), /^400,401,40[13]$/);
  }
  return said.active;
}
