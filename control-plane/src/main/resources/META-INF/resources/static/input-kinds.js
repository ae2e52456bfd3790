// The kinds of an agent's input, with the fields that the form has for each, and for its signals.
const field = (name, label, more = {}) => ({ name, label, ...more });
const needed = (name, label, placeholder, more) => field(name, label, { required: true, placeholder, ...more });
const whole = (min, max) => ({ type: "number", min, max });

const BANKS = { holding: "holding (4xxxx)", input: "input (3xxxx)", coil: "coil (0xxxx)", discrete: "discrete (1xxxx)" };
const FORMATS = ["int16", "uint16", "int32", "uint32", "float32", "int64", "uint64", "float64", "bcd16", "bcd32"];

const ZONE = field("zone", "Time zone", { list: "zones", hint: "For times that name no zone. Empty means UTC." });
const LOGIN = [field("username", "User name", { hint: "Only if it asks for a login." }), field("password", "Password", { type: "password" })];
const BROKER = needed("url", "Address of the plant's broker", "tcp://scada:1883");
const FROM = field("from", "Read history from", { placeholder: "2026-01-31", hint: "A date. Empty means from now on." });
const TIME_COLUMN = field("timeColumn", "Column with the time", { placeholder: "time" });

const NAME = needed("signal", "Signal", "current");
const OTHER_NAME = field("signal", "Signal, if named otherwise");
const SCALING = [field("scale", "Multiply by", { type: "number", step: "any" }), field("unit", "Unit")];
const HISTORIAN = {
  signalsHint: "With none listed, all are read. Give a tag if each record has one value, and else a column.",
  signals: [field("tag", "Tag"), field("column", "Column"), OTHER_NAME, ...SCALING],
};

export const ASSET = field("asset", "Asset", { placeholder: "pump-7", hint: "The machine that these signals belong to." });
export const INPUT_NAME = field("name", "Name of the input", { hint: "Optional. Under a new name, a file or a historian is read again." });

/** `toForm` and `fromForm` translate a signal whose fields the form shows in another way. */
export const KINDS = {
  csv: {
    label: "File or folder",
    fields: [needed("path", "File or folder on the gateway", "/var/log/plant/pump-7.csv", { hint: "Or a pattern, such as /var/log/plant/pump-*.csv." }), ZONE],
    signalsHint: "All columns are read. List a column only to rename or scale it, or to give its unit.",
    signals: [needed("column", "Column", "M1_AMPS"), OTHER_NAME, ...SCALING],
  },
  opcua: {
    label: "OPC UA",
    fields: [
      needed("url", "Address", "opc.tcp://plc-1:4840"), ...LOGIN,
      field("security", "Security", { options: { "": "encrypted, with a login or certificate", none: "none", sign: "signed", "sign-and-encrypt": "signed and encrypted" } }),
      field("trust", "File of the server's certificate", { hint: "On the gateway. Only for a signed or encrypted connection." }),
    ],
    needsSignals: true,
    signalsHint: "The agent can list a server's nodes: start it with --browse.",
    signals: [NAME, needed("node", "Node", "ns=2;s=Pump.Current"), ...SCALING],
  },
  modbus: {
    label: "Modbus TCP",
    fields: [
      needed("host", "Host", "plc-1"), field("port", "Port", { ...whole(1, 65535), placeholder: 502 }), field("unitId", "Unit id", { ...whole(0, 255), placeholder: 1 }),
      field("wordOrder", "Order of the registers in a long value", { options: { "": "highest first (ABCD)", CDAB: "lowest first (CDAB)", BADC: "BADC", DCBA: "DCBA" } }),
    ],
    needsSignals: true,
    signalsHint: "Addresses count from 0. Register 40001 in a manual is holding register 0.",
    signals: [
      NAME, field("bank", "Register", { options: BANKS }), needed("address", "Address", 0, whole(0, 65535)),
      field("format", "Format", { options: { "": "usual", ...Object.fromEntries(FORMATS.map((format) => [format, format])) } }), ...SCALING,
    ],
    toForm(signal) {
      const bank = Object.keys(BANKS).find((each) => each in signal) ?? "holding";
      const { [bank]: address, ...rest } = signal;
      return { ...rest, bank, address };
    },
    fromForm: ({ bank, address, ...rest }) => ({ ...rest, [bank]: address }),
  },
  mqtt: {
    label: "MQTT",
    fields: [BROKER, ...LOGIN],
    needsSignals: true,
    signalsHint: "If the messages are JSON, say where the value is, such as /motor/current. Without a time, a reading gets its time of arrival.",
    signals: [field("signal", "Signal", { placeholder: "current" }), field("topic", "Topic", { placeholder: "pump-7/current" }), field("pointer", "Value in JSON"), field("time", "Time in JSON"), ...SCALING],
  },
  sparkplug: {
    label: "Sparkplug B",
    fields: [BROKER, field("group", "Group"), field("node", "Edge node"), field("device", "Device", { hint: "Empty for the node's own metrics." }), ...LOGIN],
    signalsHint: "With none listed, all metrics are read.",
    signals: [needed("metric", "Metric", "Bearing/Vibration"), OTHER_NAME, ...SCALING],
  },
  sql: {
    label: "SQL database",
    fields: [
      needed("url", "JDBC address", "jdbc:postgresql://historian:5432/plant"),
      needed("driver", "Driver's file on the gateway", "/opt/jdbc/postgresql.jar", { hint: "The database's maker provides it." }), ...LOGIN,
      needed("query", "Query", "SELECT ts AS time, tag, value FROM readings WHERE ts >= :from AND ts < :to", { type: "textarea", hint: "The agent fills in :from and :to. Name the columns time, tag and value, or give a column for each signal." }),
      TIME_COLUMN, ZONE, FROM,
    ],
    ...HISTORIAN,
  },
  http: {
    label: "HTTP",
    fields: [
      needed("url", "Address", "https://historian/readings?from={from}&to={to}", { hint: "The agent fills in {from} and {to}." }), ...LOGIN,
      field("format", "Format of the answer", { options: { "": "JSON", csv: "CSV" } }),
      field("rows", "List of records in JSON", { placeholder: "/items", hint: "Empty if the whole answer is that list." }), TIME_COLUMN, ZONE, FROM,
    ],
    ...HISTORIAN,
  },
};

/** The form's name for a field that a refusal names. */
export const nameInForm = (path) => path.replace(/(?<=signals\[\d+\]\.)(holding|input|coil|discrete)$/, "address").replace(/\.password(File|Env)$/, ".password");
