-- Lists of sites are JSON, and empty for all. Times are milliseconds since 1970.

CREATE TABLE tokens (
  id ${key},
  name TEXT NOT NULL,
  role TEXT NOT NULL CHECK (role IN ('viewer', 'operator', 'admin')),
  sites TEXT NOT NULL,
  hash TEXT NOT NULL UNIQUE,
  created_at BIGINT NOT NULL,
  expires_at BIGINT
);

CREATE TABLE sessions (
  hash TEXT PRIMARY KEY,
  caller TEXT NOT NULL,
  -- Null for the admin token and for OIDC.
  token_id BIGINT REFERENCES tokens (id) ON DELETE CASCADE,
  expires_at BIGINT NOT NULL
);

CREATE TABLE subscribers (
  id ${key},
  name TEXT NOT NULL,
  sites TEXT NOT NULL,
  password_hash TEXT NOT NULL,
  created_at BIGINT NOT NULL
);

CREATE TABLE audit (
  id ${key},
  taken_at BIGINT NOT NULL,
  caller TEXT NOT NULL,
  address TEXT NOT NULL,
  method TEXT NOT NULL,
  path TEXT NOT NULL,
  status INTEGER NOT NULL,
  detail TEXT
);
