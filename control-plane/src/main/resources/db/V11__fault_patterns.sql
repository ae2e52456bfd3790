-- What a person has written beside the verdict.
ALTER TABLE alerts ADD COLUMN feedback_component TEXT;
ALTER TABLE alerts ADD COLUMN feedback_cause TEXT;
ALTER TABLE alerts ADD COLUMN feedback_action TEXT;

CREATE INDEX confirmed_faults ON alerts (asset_id, position) WHERE feedback = 'fault';

-- See PackedPattern. Every anomaly has one, as its verdict may come after its scores are deleted.
CREATE TABLE fault_patterns (
  alert_serial BIGINT PRIMARY KEY REFERENCES alerts (serial) ON DELETE CASCADE,
  stages ${bytes} NOT NULL
);
