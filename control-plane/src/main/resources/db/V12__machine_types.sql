CREATE TABLE machine_types (
  id ${key},
  name TEXT NOT NULL UNIQUE,
  -- JSON: an asset's definition, under the type's names for the signals.
  definition TEXT NOT NULL,
  across_sites BOOLEAN NOT NULL
);

-- No foreign key: tables are copied in the order in which they were made, and this one is older.
ALTER TABLE assets ADD COLUMN machine_type TEXT;
-- JSON: the asset's tag for each of the type's signals that it calls otherwise.
ALTER TABLE assets ADD COLUMN tags TEXT NOT NULL DEFAULT '{}';

CREATE INDEX assets_by_type ON assets (machine_type, id) WHERE machine_type IS NOT NULL;

-- The machine type whose other assets share this alert's change.
ALTER TABLE alerts ADD COLUMN shared_by TEXT;

-- A receiver has been told of a shared change in place of this alert.
CREATE TABLE held_notices (
  receiver_id BIGINT NOT NULL REFERENCES receivers (id) ON DELETE CASCADE,
  site TEXT NOT NULL,
  machine_type TEXT NOT NULL,
  alert_id TEXT NOT NULL,
  PRIMARY KEY (receiver_id, site, alert_id)
);
