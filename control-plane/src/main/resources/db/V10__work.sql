-- When we learnt that it fires, and that it is resolved. Null for an alert from before these columns.
ALTER TABLE alerts ADD COLUMN fired_at BIGINT;
ALTER TABLE alerts ADD COLUMN resolved_at BIGINT;
-- Since when it has asked for a person: its firing, or the end of its last snooze.
ALTER TABLE alerts ADD COLUMN waiting_since BIGINT NOT NULL DEFAULT 0;
ALTER TABLE alerts ADD COLUMN escalated_at BIGINT;
ALTER TABLE alerts ADD COLUMN assigned_to TEXT;
-- A snooze ends at a time, at a severity, or at the first of the two.
ALTER TABLE alerts ADD COLUMN snoozed_by TEXT;
ALTER TABLE alerts ADD COLUMN snoozed_until BIGINT;
ALTER TABLE alerts ADD COLUMN snoozed_below DOUBLE PRECISION;

CREATE INDEX alerts_snoozed ON alerts (serial) WHERE snoozed_by IS NOT NULL;

-- A receiver has been told that nobody has seen to an alert in this wait.
CREATE TABLE escalations (
  alert_serial BIGINT NOT NULL REFERENCES alerts (serial) ON DELETE CASCADE,
  receiver_id BIGINT NOT NULL REFERENCES receivers (id) ON DELETE CASCADE,
  waiting_since BIGINT NOT NULL,
  PRIMARY KEY (alert_serial, receiver_id, waiting_since)
);

-- How a site raises work orders: JSON, with its secrets, which are needed to send.
CREATE TABLE order_webhooks (
  site TEXT PRIMARY KEY REFERENCES sites (name) ON DELETE CASCADE,
  settings TEXT NOT NULL
);

-- An alert's work order. The row is made before the request, so that a second click finds it.
CREATE TABLE raised_orders (
  alert_serial BIGINT PRIMARY KEY REFERENCES alerts (serial) ON DELETE CASCADE,
  state TEXT NOT NULL CHECK (state IN ('sending', 'failed', 'unconfirmed', 'open', 'closed')),
  number TEXT,
  -- The same in every attempt.
  idempotency_key TEXT NOT NULL,
  error TEXT,
  raised_by TEXT NOT NULL,
  raised_at BIGINT NOT NULL,
  closed_at BIGINT,
  -- JSON: what its closing said.
  closing TEXT,
  -- The window that its closing has made.
  maintenance_id BIGINT
);

CREATE INDEX raised_orders_by_number ON raised_orders (number);

CREATE TABLE report_schedules (
  site TEXT PRIMARY KEY REFERENCES sites (name) ON DELETE CASCADE,
  -- JSON, see ReportSchedule.
  schedule TEXT NOT NULL,
  -- A report is due once a week has ended after this.
  settled_at BIGINT NOT NULL
);

CREATE TABLE reports (
  id ${key},
  site TEXT NOT NULL REFERENCES sites (name) ON DELETE CASCADE,
  began_at BIGINT NOT NULL,
  ended_at BIGINT NOT NULL,
  title TEXT NOT NULL,
  -- JSON, as it was sent.
  document TEXT NOT NULL,
  UNIQUE (site, ended_at)
);
