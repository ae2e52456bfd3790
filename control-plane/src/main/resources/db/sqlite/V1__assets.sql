-- Row times are seconds since 1970; times of our own doings, named *_at, are milliseconds.

CREATE TABLE sites (
  name TEXT PRIMARY KEY
);

CREATE TABLE assets (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  site TEXT NOT NULL REFERENCES sites (name),
  name TEXT NOT NULL,
  definition TEXT NOT NULL,
  -- When to look whether it can have its first training; null while nothing has changed.
  review_at BIGINT,
  -- The newest model, and what the job last said that it uses and holds.
  intended_version INTEGER,
  active_version INTEGER,
  held_version INTEGER,
  last_scored BIGINT,
  -- JSON: the level changes in force. Those up to this row time have been accepted.
  level_changes TEXT NOT NULL DEFAULT '[]',
  levels_accepted BIGINT,
  UNIQUE (site, name)
);

CREATE INDEX assets_to_review ON assets (review_at) WHERE review_at IS NOT NULL;

CREATE TABLE history (
  asset_id BIGINT NOT NULL REFERENCES assets (id),
  time BIGINT NOT NULL,
  -- How many of the values are numbers; a row with none does not count towards a training.
  numbers INTEGER NOT NULL,
  signal_values TEXT NOT NULL,
  PRIMARY KEY (asset_id, time)
);

CREATE TABLE sources (
  asset_id BIGINT NOT NULL REFERENCES assets (id),
  name TEXT NOT NULL,
  -- Its newest row, and when that came.
  reached BIGINT NOT NULL,
  advanced_at BIGINT NOT NULL,
  PRIMARY KEY (asset_id, name)
);

CREATE TABLE trainings (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  asset_id BIGINT NOT NULL REFERENCES assets (id),
  state TEXT NOT NULL CHECK (state IN ('queued', 'running', 'succeeded', 'failed')),
  cause TEXT NOT NULL,
  definition TEXT NOT NULL,
  from_time BIGINT NOT NULL,
  to_time BIGINT NOT NULL,
  row_count INTEGER NOT NULL,
  attempts INTEGER NOT NULL DEFAULT 0,
  requested_at BIGINT NOT NULL,
  finished_at BIGINT,
  error TEXT,
  model_version INTEGER
);

CREATE INDEX trainings_by_asset ON trainings (asset_id, id);
CREATE INDEX trainings_by_state ON trainings (state, id);

CREATE TABLE models (
  asset_id BIGINT NOT NULL REFERENCES assets (id),
  version INTEGER NOT NULL,
  sha256 TEXT NOT NULL,
  effective_from BIGINT NOT NULL,
  -- JSON: the version as the API shows it, and its calibration as it is pushed.
  summary TEXT NOT NULL,
  calibration TEXT NOT NULL,
  file BLOB NOT NULL,
  PRIMARY KEY (asset_id, version)
);

CREATE TABLE scores (
  asset_id BIGINT NOT NULL REFERENCES assets (id),
  time BIGINT NOT NULL,
  model_version INTEGER NOT NULL,
  score DOUBLE PRECISION NOT NULL,
  threshold DOUBLE PRECISION NOT NULL,
  p_value DOUBLE PRECISION NOT NULL,
  anomalous BOOLEAN NOT NULL,
  sensors TEXT NOT NULL,
  PRIMARY KEY (asset_id, time)
);

CREATE TABLE alerts (
  asset_id BIGINT NOT NULL REFERENCES assets (id),
  start_time BIGINT NOT NULL,
  state TEXT NOT NULL,
  message TEXT NOT NULL,
  PRIMARY KEY (asset_id, start_time)
);
