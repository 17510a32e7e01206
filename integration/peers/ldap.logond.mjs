// logond with one ldap provider, named corp, and what that provider says when it is asked.
import { errorOn } from '../lib/client.mjs';
import { Logond } from '../lib/logond.mjs';

// `options` has `env`, and the provider's settings beside `config`, such as `timeout`.
export async function withLdap(t, config, { env, ...options } = {}) {
  const providers = [{ name: 'corp', plugin: 'ldap', config, ...options }];
  const logond = await Logond.create(t, { providers }, env);
  const saidIn = (report) => report.providers.find((said) => said.provider === 'corp');

  async function explain(args, password) {
    const { stdout, stderr } = await logond.run(['explain', ...args, '--json'], password);
    if (!stdout) {
      throw new Error(`logond explain failed: ${stderr}`);
    }
    const report = JSON.parse(stdout);
    return { ...saidIn(report), identity: report.identity };
  }

  return {
    logond,

    // Each gives { verdict, code, detail }; the first two also any `identity`.
    // Those two run a process of their own, and so begin with no connection and no memory.
    explain: (username, password = `${username}-pw`) => explain([username], `${password}\n`),
    lookup: (username) => explain([username, '--lookup']),

    // Through the server, which the first call starts. `error` is what the user is told.
    async signIn(username, password = `${username}-pw`) {
      if (!logond.server) {
        await logond.start();
      }
      const response = await logond.signIn(username, password);
      return { ...saidIn(await logond.auditOf(response)), error: errorOn(response) };
    },
  };
}

// For comparing in one assertion, such as "unavailable timeout".
export const outcome = (said) => [said.verdict, said.code].filter(Boolean).join(' ');
