-- JSON, see Profile: its description, labels, place and equipment number.
ALTER TABLE assets ADD COLUMN profile TEXT NOT NULL DEFAULT '{}';
ALTER TABLE assets ADD COLUMN retired_at BIGINT;

ALTER TABLE sites ADD COLUMN time_zone TEXT NOT NULL DEFAULT 'UTC';

-- A name that an asset had before it was moved. Rows that still come under it follow the asset.
CREATE TABLE former_ids (
  site TEXT NOT NULL,
  name TEXT NOT NULL,
  asset_id BIGINT NOT NULL REFERENCES assets (id) ON DELETE CASCADE,
  last_row_at BIGINT,
  PRIMARY KEY (site, name)
);

CREATE INDEX former_ids_by_asset ON former_ids (asset_id);

-- A rows message that the job has yet to be sent, as it did not come by the asset's topic.
CREATE TABLE relayed_rows (
  id ${key},
  asset_id BIGINT NOT NULL REFERENCES assets (id) ON DELETE CASCADE,
  message ${bytes} NOT NULL
);

-- A message about what a person has done to an alert, until the broker has it.
CREATE TABLE activities (
  id ${key},
  topic TEXT NOT NULL,
  message TEXT NOT NULL
);
