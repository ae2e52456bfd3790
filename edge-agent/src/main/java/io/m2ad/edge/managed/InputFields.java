package io.m2ad.edge.managed;

import io.m2ad.core.settings.Fields;
import io.m2ad.core.table.ReadOptions;
import java.util.Map;
import java.util.stream.Stream;

/**
 * The fields that the server may give a connection. Each is known to name no host, file or class,
 * or is one that {@link Allowance} checks. A new field is refused until it is added here.
 */
final class InputFields {
  private static final String COMMON =
      "type name asset signals hold angle counter every agentTime ";
  private static final String LOGIN = "url username password trust ";
  private static final String BROKER = LOGIN + "certificate key proxy mqttVersion ";
  private static final String TABLE = "ignore " + String.join(" ", ReadOptions.FIELDS) + " ";
  private static final String HISTORIAN =
      "url username password from lookBack window timeout zone timeFormat dateOrder decimal"
          + " timeColumn tagColumn valueColumn qualityColumn machineColumn good missing ignore ";
  private static final Map<String, String> BY_TYPE =
      Map.of(
          "csv", COMMON + TABLE + "path",
          "modbus", COMMON + "host port unitId wordOrder",
          "mqtt",
              COMMON
                  + BROKER
                  + "topic time quality where hex onChange aliveTopic alivePointer persistent zone"
                  + " dateOrder good",
          "opcua",
              COMMON
                  + LOGIN
                  + "security policy certificate privateKey userCertificate userPrivateKey",
          "sparkplug", COMMON + BROKER + "group node device rebirth",
          "sql", COMMON + HISTORIAN + "driver query",
          "http",
              COMMON
                  + HISTORIAN
                  + "trust token authorization headers parameters body contentType format rows next"
                  + " limit");

  private InputFields() {}

  static void checkInput(Fields input) {
    String type = input.required("type", String::strip);
    String known = BY_TYPE.get(type);
    if (known == null) {
      throw input.error("type", "only the gateway's own file may have an input of this type");
    }
    check(input, known);
  }

  static void checkRepublish(Fields republish) {
    check(republish, BROKER + "format topic group node");
  }

  private static void check(Fields fields, String known) {
    fields.only(Stream.of(known.split(" ", -1)).distinct().toArray(String[]::new));
    if (fields.toJson().path("proxy").isObject()) {
      fields.object("proxy").only("url", "username", "password");
    }
  }
}
