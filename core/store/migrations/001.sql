-- Times are milliseconds since 1970. Truth values are 0 and 1. Lists are JSON arrays.
-- Every table with expires_at is swept by it.

CREATE TABLE accounts (
  tenant TEXT NOT NULL,
  id TEXT NOT NULL PRIMARY KEY,
  provider TEXT NOT NULL,
  subject TEXT NOT NULL,
  username TEXT NOT NULL,
  folded_name TEXT NOT NULL,
  email TEXT NOT NULL,
  name TEXT NOT NULL,
  group_names TEXT NOT NULL,
  administrator BIGINT NOT NULL DEFAULT 0,
  disabled BIGINT NOT NULL DEFAULT 0,
  created_at BIGINT NOT NULL,
  signed_in_at BIGINT,
  password_set_at BIGINT,
  UNIQUE (tenant, provider, subject)
);
CREATE INDEX accounts_by_name ON accounts (tenant, folded_name);

CREATE TABLE sessions (
  tenant TEXT NOT NULL,
  id TEXT NOT NULL PRIMARY KEY,
  token_hash BLOB NOT NULL UNIQUE,
  account_id TEXT NOT NULL REFERENCES accounts ON DELETE CASCADE,
  provider TEXT NOT NULL,
  client_address TEXT NOT NULL,
  user_agent TEXT NOT NULL,
  created_at BIGINT NOT NULL,
  seen_at BIGINT NOT NULL,
  ends_at BIGINT NOT NULL,    -- however much it is used
  expires_at BIGINT NOT NULL, -- unless it is used again
  end_reason TEXT
);
CREATE INDEX open_sessions ON sessions (account_id, created_at) WHERE end_reason IS NULL;
CREATE INDEX sessions_by_expiry ON sessions (expires_at);

-- What a provider knows a session by, so that it can end it.
CREATE TABLE session_keys (
  tenant TEXT NOT NULL,
  session_id TEXT NOT NULL REFERENCES sessions ON DELETE CASCADE,
  key_hash BLOB NOT NULL,
  PRIMARY KEY (session_id, key_hash)
);
CREATE INDEX session_keys_by_key ON session_keys (tenant, key_hash);

CREATE TABLE reset_links (
  tenant TEXT NOT NULL,
  account_id TEXT NOT NULL PRIMARY KEY REFERENCES accounts ON DELETE CASCADE,
  code_hash BLOB NOT NULL UNIQUE,
  claimed BIGINT NOT NULL,
  expires_at BIGINT NOT NULL
);

-- Keys are hashes, because people sometimes type a password as their name.
CREATE TABLE failures (
  tenant TEXT NOT NULL,
  key_hash BLOB NOT NULL,
  guessed_at TEXT NOT NULL,
  expires_at BIGINT NOT NULL
);
CREATE INDEX failures_by_key ON failures (tenant, key_hash);
CREATE INDEX failures_by_expiry ON failures (expires_at);

CREATE TABLE locks (
  tenant TEXT NOT NULL,
  key_hash BLOB NOT NULL,
  expires_at BIGINT NOT NULL,
  PRIMARY KEY (tenant, key_hash)
);

CREATE TABLE provider_entries (
  tenant TEXT NOT NULL,
  provider TEXT NOT NULL,
  key BLOB NOT NULL,
  value BLOB NOT NULL,
  sealed BIGINT NOT NULL,
  version BIGINT NOT NULL,
  expires_at BIGINT,
  PRIMARY KEY (tenant, provider, key)
);
CREATE INDEX provider_entries_by_expiry ON provider_entries (expires_at)
  WHERE expires_at IS NOT NULL;

CREATE TABLE used_keys (
  tenant TEXT NOT NULL,
  provider TEXT NOT NULL,
  key_hash BLOB NOT NULL,
  expires_at BIGINT NOT NULL,
  PRIMARY KEY (tenant, provider, key_hash)
);
CREATE INDEX used_keys_by_expiry ON used_keys (expires_at);
