-- An archive on its way into a site, which need not exist yet. See SiteArchiveImport for the states.
CREATE TABLE site_imports (
  id ${key},
  site TEXT NOT NULL,
  state TEXT NOT NULL CHECK (state IN ('receiving', 'queued', 'running', 'undoing', 'succeeded', 'failed')),
  keep_types BOOLEAN NOT NULL,
  -- Whether its caller may change what holds for all sites.
  for_all_sites BOOLEAN NOT NULL,
  bytes BIGINT NOT NULL DEFAULT 0,
  progress DOUBLE PRECISION NOT NULL DEFAULT 0,
  error TEXT,
  -- JSON: the names of the assets that it has made, and what else a person should know.
  assets TEXT NOT NULL DEFAULT '[]',
  notes TEXT NOT NULL DEFAULT '[]',
  requested_by TEXT NOT NULL,
  requested_at BIGINT NOT NULL,
  changed_at BIGINT NOT NULL
);

CREATE INDEX site_imports_by_site ON site_imports (site, id);

-- The archive's bytes until it is read. Any control plane may receive them, and the leader reads them.
CREATE TABLE site_import_parts (
  import_id BIGINT NOT NULL REFERENCES site_imports (id) ON DELETE CASCADE,
  first_byte BIGINT NOT NULL,
  content ${bytes} NOT NULL,
  PRIMARY KEY (import_id, first_byte)
);
