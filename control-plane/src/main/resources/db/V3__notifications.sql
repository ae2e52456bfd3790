-- Times are milliseconds since 1970.

CREATE TABLE receivers (
  id ${key},
  name TEXT NOT NULL UNIQUE,
  -- JSON, with its secrets, which are needed to send.
  settings TEXT NOT NULL,
  -- Failures in a row, the last one's cause, and when to try again.
  failures INTEGER NOT NULL DEFAULT 0,
  error TEXT,
  retry_at BIGINT NOT NULL DEFAULT 0,
  delivered_at BIGINT
);

-- An alert has fired or resolved, and a receiver is yet to be told.
CREATE TABLE notices (
  id ${key},
  receiver_id BIGINT NOT NULL REFERENCES receivers (id) ON DELETE CASCADE,
  -- Notices of one site and sort may be summed up together.
  site TEXT NOT NULL,
  sort TEXT NOT NULL,
  alert_id TEXT NOT NULL,
  alert TEXT NOT NULL,
  created_at BIGINT NOT NULL
);

CREATE INDEX notices_by_receiver ON notices (receiver_id, site, sort, created_at);
CREATE INDEX notices_by_alert ON notices (receiver_id, alert_id);

-- A message, made from notices. It stays the same through every attempt.
CREATE TABLE deliveries (
  id ${key},
  receiver_id BIGINT NOT NULL REFERENCES receivers (id) ON DELETE CASCADE,
  site TEXT NOT NULL,
  sort TEXT NOT NULL,
  notices INTEGER NOT NULL,
  message TEXT NOT NULL,
  state TEXT NOT NULL CHECK (state IN ('waiting', 'delivered', 'failed')),
  attempts INTEGER NOT NULL DEFAULT 0,
  error TEXT,
  created_at BIGINT NOT NULL,
  tried_at BIGINT
);

CREATE INDEX deliveries_by_state ON deliveries (receiver_id, state, id);
CREATE INDEX deliveries_by_time ON deliveries (receiver_id, created_at);
