-- For SQLite and PostgreSQL alike: Dialect fills in what differs.
-- Row times are seconds since 1970; times of our own doings, named *_at, are milliseconds.

CREATE TABLE sites (
  id ${key},
  name TEXT NOT NULL UNIQUE,
  retraining TEXT NOT NULL DEFAULT '{}'
);

CREATE TABLE assets (
  id ${key},
  site TEXT NOT NULL REFERENCES sites (name),
  name TEXT NOT NULL,
  definition TEXT NOT NULL,
  -- When to decide on its next action; null while nothing has changed.
  review_at BIGINT,
  -- The model that should be in use, and what the job last said that it uses and holds.
  intended_version INTEGER,
  pinned BOOLEAN NOT NULL DEFAULT FALSE,
  active_version INTEGER,
  held_version INTEGER,
  last_scored BIGINT,
  -- JSON: the level changes in force. Those up to this row time have been accepted.
  level_changes TEXT NOT NULL DEFAULT '[]',
  levels_accepted BIGINT,
  -- Whether its rows made it, and no person has defined it since.
  self_registered BOOLEAN NOT NULL DEFAULT FALSE,
  -- Why the newest rows that came over MQTT were refused; null if any was stored.
  refusal TEXT,
  UNIQUE (site, name)
);

CREATE INDEX assets_to_review ON assets (review_at) WHERE review_at IS NOT NULL;

-- Their rows are refused until they are defined again.
CREATE TABLE deleted_assets (
  site TEXT NOT NULL,
  name TEXT NOT NULL,
  PRIMARY KEY (site, name)
);

-- Changes that the leading control plane has yet to tell the job.
CREATE TABLE announcements (
  site TEXT NOT NULL,
  name TEXT NOT NULL,
  PRIMARY KEY (site, name)
);

-- Every signal that an asset's rows have had.
CREATE TABLE signals (
  asset_id BIGINT NOT NULL REFERENCES assets (id) ON DELETE CASCADE,
  -- From 0, without gaps.
  number INTEGER NOT NULL,
  name TEXT NOT NULL,
  PRIMARY KEY (asset_id, number)
)${clustered};

-- In SQLite, each asset's rows lie together on disk, and so do its scores.
CREATE TABLE history (
  asset_id BIGINT NOT NULL REFERENCES assets (id) ON DELETE CASCADE,
  time BIGINT NOT NULL,
  -- How many of the values are numbers; a row with none does not count towards a training.
  numbers INTEGER NOT NULL,
  -- See PackedRow.
  signal_values ${bytes} NOT NULL,
  PRIMARY KEY (asset_id, time)
)${clustered};

CREATE TABLE sources (
  asset_id BIGINT NOT NULL REFERENCES assets (id) ON DELETE CASCADE,
  name TEXT NOT NULL,
  -- Its newest row, and when that came.
  reached BIGINT NOT NULL,
  advanced_at BIGINT NOT NULL,
  -- When another source first got ahead of that row; null if none has.
  passed_at BIGINT,
  PRIMARY KEY (asset_id, name)
);

CREATE TABLE trainings (
  id ${key},
  asset_id BIGINT NOT NULL REFERENCES assets (id) ON DELETE CASCADE,
  state TEXT NOT NULL CHECK (state IN ('queued', 'running', 'succeeded', 'failed')),
  cause TEXT NOT NULL,
  reason TEXT NOT NULL,
  definition TEXT NOT NULL,
  -- JSON: the regime that it is for.
  regime TEXT NOT NULL,
  to_time BIGINT,
  row_count INTEGER NOT NULL,
  -- JSON: the rows that were left out, by reason.
  left_out TEXT NOT NULL DEFAULT '{}',
  -- The asset's newest scored row when it was queued.
  queued_time BIGINT,
  attempts INTEGER NOT NULL DEFAULT 0,
  -- The control plane that started it last.
  runner INTEGER,
  progress DOUBLE PRECISION NOT NULL DEFAULT 0,
  requested_at BIGINT NOT NULL,
  finished_at BIGINT,
  error TEXT,
  model_version INTEGER
);

CREATE INDEX trainings_by_asset ON trainings (asset_id, id);
CREATE INDEX trainings_by_state ON trainings (state, id);

CREATE TABLE models (
  asset_id BIGINT NOT NULL REFERENCES assets (id) ON DELETE CASCADE,
  version INTEGER NOT NULL,
  sha256 TEXT NOT NULL,
  state TEXT NOT NULL CHECK (state IN ('candidate', 'proposed', 'rejected', 'in-use', 'retired')),
  -- Why it is in that state.
  reason TEXT NOT NULL,
  cause TEXT NOT NULL,
  -- JSON, all four.
  regime TEXT NOT NULL,
  comparison TEXT,
  summary TEXT NOT NULL,
  habits TEXT NOT NULL,
  file ${bytes} NOT NULL,
  PRIMARY KEY (asset_id, version)
);

-- Each time that a model was put to use.
CREATE TABLE activations (
  asset_id BIGINT NOT NULL REFERENCES assets (id) ON DELETE CASCADE,
  sequence BIGINT NOT NULL,
  version INTEGER NOT NULL,
  effective_from BIGINT NOT NULL,
  created_at BIGINT NOT NULL,
  PRIMARY KEY (asset_id, sequence)
);

CREATE TABLE calibrations (
  asset_id BIGINT NOT NULL REFERENCES assets (id) ON DELETE CASCADE,
  sequence BIGINT NOT NULL,
  version INTEGER NOT NULL,
  effective_from BIGINT NOT NULL,
  message TEXT NOT NULL,
  PRIMARY KEY (asset_id, sequence)
);

CREATE TABLE scores (
  asset_id BIGINT NOT NULL REFERENCES assets (id) ON DELETE CASCADE,
  time BIGINT NOT NULL,
  model_version INTEGER NOT NULL,
  score DOUBLE PRECISION NOT NULL,
  threshold DOUBLE PRECISION NOT NULL,
  p_value DOUBLE PRECISION NOT NULL,
  anomalous BOOLEAN NOT NULL,
  quiet TEXT,
  back_tested BOOLEAN NOT NULL,
  -- See PackedSensors.
  sensors ${bytes} NOT NULL,
  PRIMARY KEY (asset_id, time)
)${clustered};

CREATE INDEX scores_flagged_late ON scores (asset_id, time) WHERE back_tested AND anomalous;

CREATE TABLE alerts (
  -- The order of arrival, over all assets.
  serial ${key},
  asset_id BIGINT NOT NULL REFERENCES assets (id) ON DELETE CASCADE,
  -- Its start, times 8, plus a number for its type: one order for all kinds.
  position BIGINT NOT NULL,
  id TEXT NOT NULL,
  kind TEXT NOT NULL,
  state TEXT NOT NULL,
  message TEXT NOT NULL,
  -- Its peak's score over the threshold; 0 for a data-quality alert.
  severity DOUBLE PRECISION NOT NULL,
  feedback TEXT,
  acknowledged_by TEXT,
  acknowledged_at BIGINT,
  -- A data-quality alert that the broker has not yet taken as it stands.
  unsent BOOLEAN NOT NULL DEFAULT FALSE,
  UNIQUE (asset_id, position)
);

CREATE INDEX alerts_by_id ON alerts (asset_id, id);
CREATE INDEX alerts_to_send ON alerts (asset_id, position) WHERE unsent;
CREATE INDEX alerts_by_state ON alerts (state, serial);
CREATE INDEX alerts_by_asset_and_state ON alerts (asset_id, state, position);

CREATE TABLE comments (
  id ${key},
  alert_serial BIGINT NOT NULL REFERENCES alerts (serial) ON DELETE CASCADE,
  written_at BIGINT NOT NULL,
  author TEXT NOT NULL,
  text TEXT NOT NULL
);

CREATE INDEX comments_by_alert ON comments (alert_serial, id);

-- How far the life cycle has read each asset's rows, and what it keeps between reviews.
CREATE TABLE reviews (
  asset_id BIGINT PRIMARY KEY REFERENCES assets (id) ON DELETE CASCADE,
  watched_to BIGINT,
  tested_to BIGINT,
  reconciled_to BIGINT,
  outlook TEXT NOT NULL DEFAULT 'it has no model yet',
  -- JSON: the signals that are not re-based, and each signal's watch.
  held TEXT NOT NULL DEFAULT '[]',
  watches TEXT NOT NULL DEFAULT '{}'
);

CREATE TABLE stuck (
  asset_id BIGINT NOT NULL REFERENCES assets (id) ON DELETE CASCADE,
  signal TEXT NOT NULL,
  from_time BIGINT NOT NULL,
  to_time BIGINT,
  PRIMARY KEY (asset_id, signal, from_time)
);

CREATE TABLE shifts (
  asset_id BIGINT NOT NULL REFERENCES assets (id) ON DELETE CASCADE,
  id INTEGER NOT NULL,
  record TEXT NOT NULL,
  PRIMARY KEY (asset_id, id)
);

CREATE TABLE maintenance (
  id ${key},
  asset_id BIGINT NOT NULL REFERENCES assets (id) ON DELETE CASCADE,
  from_time BIGINT NOT NULL,
  to_time BIGINT NOT NULL,
  note TEXT,
  pause BOOLEAN NOT NULL DEFAULT FALSE
);

CREATE INDEX maintenance_by_asset ON maintenance (asset_id, from_time);

CREATE TABLE work_orders (
  id ${key},
  asset_id BIGINT NOT NULL REFERENCES assets (id) ON DELETE CASCADE,
  -- What tells a second import of it from another order.
  identity TEXT NOT NULL,
  reference TEXT,
  time BIGINT NOT NULL,
  type TEXT,
  description TEXT,
  UNIQUE (asset_id, identity)
);

CREATE TABLE actions (
  id ${key},
  asset_id BIGINT NOT NULL REFERENCES assets (id) ON DELETE CASCADE,
  taken_at BIGINT NOT NULL,
  row_time BIGINT,
  automatic BOOLEAN NOT NULL,
  action TEXT NOT NULL,
  reason TEXT NOT NULL
);

CREATE INDEX actions_by_asset ON actions (asset_id, id);

CREATE TABLE agents (
  id ${key},
  site TEXT NOT NULL REFERENCES sites (name) ON DELETE CASCADE,
  source TEXT NOT NULL,
  -- Null unless it is enrolled, and until its first report.
  password_hash TEXT,
  heard_at BIGINT,
  -- When it will count as silent; null if never.
  silent_at BIGINT,
  silent BOOLEAN NOT NULL,
  report TEXT NOT NULL,
  UNIQUE (site, source)
);

CREATE TABLE events (
  id ${key},
  site TEXT NOT NULL,
  type TEXT NOT NULL,
  data TEXT NOT NULL
);

-- JSON documents that hold for the whole server.
CREATE TABLE settings (
  name TEXT PRIMARY KEY,
  document TEXT NOT NULL
);
