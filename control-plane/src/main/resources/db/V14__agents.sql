-- Agents that are configured from the server, and logins that rotate.

-- Null for the name of its enrolment. With a name and no password_hash, the agent has yet to offer one.
ALTER TABLE agents ADD COLUMN username TEXT;
-- The login from before a rotation.
ALTER TABLE agents ADD COLUMN previous_username TEXT;
ALTER TABLE agents ADD COLUMN previous_hash TEXT;
ALTER TABLE agents ADD COLUMN previous_ends_at BIGINT;
-- The processes that have lately reported under its name, as JSON.
ALTER TABLE agents ADD COLUMN gateways TEXT NOT NULL DEFAULT '[]';
-- This database has all rows that the agent delivered up to this mark.
ALTER TABLE agents ADD COLUMN delivery_mark BIGINT;

-- The gateway's own file, without its secrets.
CREATE TABLE agent_files (
  agent_id BIGINT PRIMARY KEY REFERENCES agents (id) ON DELETE CASCADE,
  digest TEXT NOT NULL,
  yaml TEXT NOT NULL
);

CREATE TABLE agent_configurations (
  id ${key},
  agent_id BIGINT NOT NULL REFERENCES agents (id) ON DELETE CASCADE,
  version INTEGER NOT NULL,
  digest TEXT NOT NULL,
  yaml TEXT NOT NULL,
  author TEXT NOT NULL,
  note TEXT,
  created_at BIGINT NOT NULL,
  -- Why the agent last refused it; null once it has run.
  refusal TEXT,
  has_run BOOLEAN NOT NULL DEFAULT FALSE,
  UNIQUE (agent_id, version)
);

ALTER TABLE tokens ADD COLUMN replaced_by BIGINT;
ALTER TABLE subscribers ADD COLUMN ends_at BIGINT;

-- The standing warnings of which receivers have been told.
CREATE TABLE announced_warnings (
  name TEXT PRIMARY KEY,
  seen_at BIGINT NOT NULL
);
