// Node 18 has Web Crypto, but not as the globals that jose and openid-client use. Import it first.
import { webcrypto } from 'node:crypto';

globalThis.crypto ??= webcrypto;
globalThis.CryptoKey ??= webcrypto.CryptoKey;
