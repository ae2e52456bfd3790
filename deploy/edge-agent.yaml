# The edge agent's configuration. Try it with: m2ad edge --config edge-agent.yaml --check
# Relative paths start from this file's folder. Lengths of time are 30s, 5m, 1h, 1d, or ISO 8601.

# Names are 1 to 64 letters, digits, dots, hyphens or underscores, and start with a letter or digit.
site: plant-a
# This agent. Two agents at one site must not share a name.
source: gateway-1

broker:
  # tcp://host:port, or ssl://host:port, whose certificate must have that host's name.
  url: tcp://127.0.0.1:1883
  # For ssl://, a PEM file or its text. Without it, the JVM's certificates are trusted.
  # trust: /etc/m2ad/broker.pem
  # The login from this agent's enrolment, as in docs/reference/scripted-setup.md.
  username: agent/plant-a/gateway-1
  # Give one of passwordFile, passwordEnv (the name of a variable) and password.
  passwordFile: /etc/m2ad/broker-password

# The outbox, the quarantine and the open intervals. The default is edge-data, beside this file.
dataDir: /var/lib/m2ad-edge

# Medians are taken over this length. An asset that is new to the control plane takes it as its own.
interval: 1h
# Assets with an interval of their own.
# assets:
#   fan-3: {interval: 10m}
# With "interval: 1d", a row can run from one local midnight to the next.
# localDay: true
# zone: Europe/Berlin

# How long an interval waits for late readings. Make it longer than the time between two writes of
# your logger, or between two readings of a backfill.
grace: 1m

# How long a row waits for its receipt before it is sent again. The pause doubles, up to 10 minutes.
resendAfter: 15s

# How long the control plane may hear nothing from this agent before it alerts; 0s for never.
silentAfter: 10m

# Copies of delivered rows, which are sent again to a server that is restored from a backup.
keepDelivered: 7d
keepDeliveredMb: 500

# Lets the server change this agent's inputs and rotate its login, within these lists.
# docs/reference/agent-fleet.md has this, and the next two.
# managed:
#   hosts: [plc-1:4840, historian:5432]
#   folders: [/var/log/plant]
#   drivers: [/opt/jdbc/postgresql.jar]
#   secrets:
#     historian: {file: /etc/m2ad/historian-password, to: ["postgresql://historian:5432"]}

# The server keeps a copy of this file without its secrets, for when the gateway is replaced.
shareFile: true

# Passes the site's conditions on to the plant's own broker. The format is plain or sparkplug.
# republish: {url: "tcp://127.0.0.1:1884", format: plain}

# Prometheus metrics and readiness, with no login. docs/reference/monitoring.md has the paths.
# metrics: {port: 9464, bind: 127.0.0.1}

# Keep those that you need. docs/reference/edge-inputs.md has every field. Several inputs may feed one asset.
inputs:
  - type: csv
    path: /var/log/plant/conveyor-1.csv
    asset: conveyor-1
    zone: Europe/Berlin
    # Names of the form system/sensor/summary give each system the same weight.
    signals:
      - {column: M1_AMPS, signal: amperage/motor-1/mean, unit: A}
      - {column: DE_VEL, signal: monitron/drive-end/velocity-rms, unit: mm/s}
    ignore: [operator_note]

  - type: mqtt
    url: tcp://127.0.0.1:1884
    asset: pump-7
    signals:
      - {signal: motor/winding/temperature, topic: pump-7/temperature, unit: °C}
      - {signal: motor/phase-1/current, topic: pump-7/power, pointer: /i/0, time: /ts, summaries: [median, max]}
      - {signal: mode, topic: pump-7/mode, onChange: true, aliveTopic: pump-7/status}
      # An element of a list by its id, a field of line protocol, and hexadecimal text.
      - {signal: water/outlet/flow, topic: plc/tags, pointer: /values/*/v, where: {/values/*/id: Pump7.Flow}}
      - {signal: motor/shaft/speed, topic: telegraf, field: rpm, where: {/tags/name: pump7}}
      - {signal: water/outlet/pressure, topic: pump-7/io-link, pointer: /pdin, hex: true, format: int16, scale: 0.1}
      # A meter as its rise per hour, and a converted unit. docs/reference/edge-signals.md also has hold and angle.
      - {signal: motor/supply/energy, topic: pump-7/meter, counter: true, unit: kWh}
      - {signal: water/outlet/temperature, topic: pump-7/outlet, sourceUnit: °F, unit: °C}

  - type: sparkplug
    url: tcp://127.0.0.1:1884
    group: hall-2
    node: line-1
    device: fan-3
    asset: fan-3
    signals:
      - {metric: Bearing/Vibration, signal: bearing/drive-end/velocity-rms}

  - type: opcua
    url: opc.tcp://127.0.0.1:4840
    asset: compressor-1
    # trust: plc.der
    # username: reader
    # passwordEnv: PLC_PASSWORD
    signals:
      - {signal: air/outlet/pressure, node: "ns=2;s=Compressor.Pressure", unit: bar}

  - type: modbus
    host: 127.0.0.1
    unitId: 1
    every: 5s
    asset: compressor-1
    signals:
      - {signal: motor/supply/power, holding: 100, format: float32, wordOrder: low-first, unit: kW}
      - {signal: oil/sump/temperature, input: 7, format: int16, scale: 0.1, missing: [32767], unit: °C}
