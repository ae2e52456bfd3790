# The edge agent's configuration. Run it with: m2ad edge --config edge-agent.yaml
# Relative paths start from this file's folder. Lengths of time are 30s, 5m, 1h, 1d, or ISO 8601.

# Names are 1 to 64 letters, digits, dots, hyphens or underscores, and start with a letter or digit.
site: plant-a
# This agent. Two agents at one site must not share a name.
source: gateway-1

broker:
  # tcp://host:port, or ssl://host:port, which trusts the JVM's certificates.
  url: tcp://127.0.0.1:1883
  # The broker of "m2ad up" has the user admin, whose password is the admin token.
  username: admin
  # Give one of passwordFile, passwordEnv (the name of a variable) and password.
  passwordFile: /etc/m2ad/broker-password

# The outbox, the quarantine and the open intervals. The default is edge-data, beside this file.
dataDir: /var/lib/m2ad-edge

# Medians are taken over this length. An asset that is new to the control plane takes it as its own.
interval: 1h

# How long after its end an interval waits for late readings. Make it longer than the time between
# two writes of your logger. A reading that comes later is left out, with a warning.
grace: 1m

# How long a row waits for its receipt before it is sent again. The pause doubles, up to 10 minutes.
resendAfter: 15s

inputs:
  # A CSV file in UTF-8 that a logger appends to: a time column, and a column per signal.
  # A line is read once its line end is there. Several inputs may feed one asset.
  - type: csv
    path: /var/log/plant/conveyor-1.csv
    asset: conveyor-1
    # The zone of times that name none. The default is UTC.
    zone: Europe/Berlin
    # Columns to rename. Names of the form system/sensor/summary give each system the same weight.
    signals:
      M1_AMPS: amperage/motor-1/mean
      DE_VEL: monitron/drive-end/velocity-rms
    # Columns that are not sent.
    ignore: [operator_note]
