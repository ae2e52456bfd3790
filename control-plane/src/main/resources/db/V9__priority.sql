-- From 0 for low to 3 for urgent. That of an older alert is by its size, until it is appraised.
ALTER TABLE alerts ADD COLUMN priority INTEGER NOT NULL DEFAULT 0;
UPDATE alerts SET priority = CASE WHEN severity >= 4 THEN 2 ELSE 1 END WHERE severity >= 2;

-- JSON, see Appraisal; null for an older alert, until it is appraised.
ALTER TABLE alerts ADD COLUMN appraisal TEXT;
-- The newest scored row that the appraisal has seen.
ALTER TABLE alerts ADD COLUMN appraised_to BIGINT;
ALTER TABLE alerts ADD COLUMN appraisal_due BOOLEAN NOT NULL DEFAULT TRUE;

CREATE INDEX alerts_to_appraise ON alerts (state, serial) WHERE appraisal_due;

-- The same JSON; null in a notice from before it.
ALTER TABLE notices ADD COLUMN appraisal TEXT;
