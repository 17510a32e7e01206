// An application made of npm's openid-client and a site on loopback, for a real browser to visit.
import './webcrypto.mjs';

import { text } from 'node:stream/consumers';

import * as oidc from 'openid-client';

import { startSite } from './sites.mjs';

export { oidc };

// Gives { origin, callback, requests }, and keeps each request's url, method and body.
export async function startApplicationSite(owner) {
  const requests = [];
  const origin = await startSite(owner, async (request, response) => {
    requests.push({ url: request.url, method: request.method, body: await text(request) });
    response.setHeader('content-type', 'text/html; charset=utf-8').end('<h1>The application</h1>');
  });
  return { origin, callback: `${origin}/callback`, requests };
}

// The library then checks the signature of each ID token too.
export function discover(issuer, clientId, authentication = oidc.None()) {
  const execute = [oidc.allowInsecureRequests, oidc.enableNonRepudiationChecks];
  return oidc.discovery(new URL(issuer), clientId, undefined, authentication, { execute });
}

// Gives the `url` to visit, and finish(), which takes the callback's URL or Request.
export async function beginCodeFlow(config, parameters) {
  const checks = {
    pkceCodeVerifier: oidc.randomPKCECodeVerifier(),
    expectedState: `${oidc.randomState()} "<&=+%é>`,
    expectedNonce: oidc.randomNonce(),
  };
  const url = oidc.buildAuthorizationUrl(config, {
    scope: 'openid',
    code_challenge: await oidc.calculatePKCECodeChallenge(checks.pkceCodeVerifier),
    code_challenge_method: 'S256',
    state: checks.expectedState,
    nonce: checks.expectedNonce,
    ...parameters,
  });
  const finish = (callback, moreChecks) => {
    const answer = typeof callback === 'string' ? new URL(callback) : callback;
    return oidc.authorizationCodeGrant(config, answer, { ...checks, ...moreChecks });
  };
  return { url: url.href, finish };
}
