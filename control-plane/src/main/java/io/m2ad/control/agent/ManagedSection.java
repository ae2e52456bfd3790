package io.m2ad.control.agent;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.m2ad.core.BadInputException;
import io.m2ad.core.settings.Fields;
import java.util.function.Function;

/**
 * Completes the {@code managed} section of a new agent's file, so that its inputs can be edited.
 */
final class ManagedSection {
  private static final Function<String, String> HOST =
      InputCheck.like(
          "jdbc:.+|([a-z.]+://)?([\\w.-]+|\\[[\\da-fA-F:.]+])(:\\d{1,5})?",
          "a host such as plc-1 or plc-1:4840");

  private ManagedSection() {}

  /**
   * Refuses lists with which the agent would not start. Lists the inputs' drivers, and moves their
   * passwords to the named secrets, since a version from the server can only name one.
   */
  static void complete(ObjectNode settings) {
    if (!(settings.path("managed") instanceof ObjectNode managed)) {
      return;
    }
    Fields.of(managed).list("hosts", HOST);
    Fields.of(managed).list("folders", ManagedSection::folder);
    int count = 0;
    for (JsonNode each : settings.path("inputs")) {
      ObjectNode input = (ObjectNode) each;
      count++;
      if (input.path("driver").isTextual()) {
        ArrayNode drivers = managed.withArrayProperty("drivers");
        if (drivers.valueStream().noneMatch(input.get("driver")::equals)) {
          drivers.add(input.get("driver"));
        }
      }
      if (input.path("password").isTextual() && input.path("url").isTextual()) {
        String name = input.path("type").asText() + "-" + count;
        ObjectNode secret = managed.withObjectProperty("secrets").putObject(name);
        secret.set("value", input.get("password"));
        secret.putArray("to").add(serverOf(input.get("url").asText().strip()));
        input.putObject("password").put("secret", name);
      }
    }
  }

  /** With its scheme, so that a secret for TLS cannot be sent without it. */
  private static String serverOf(String url) {
    return url.startsWith("jdbc:") ? url : url.replaceFirst("(://[^/?]+).*", "$1");
  }

  private static String folder(String folder) {
    if (folder.matches("([A-Za-z]:)?[./\\\\]*|(\\./)?edge-data/?")) {
      throw new BadInputException(
          BadInputException.quote(folder)
              + " would hold the agent's own files, with its password; list a folder that has only"
              + " readings");
    }
    return folder;
  }
}
