package io.m2ad.edge;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLGenerator;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import io.m2ad.core.BadInputException;
import io.m2ad.core.settings.Fields;
import io.m2ad.edge.managed.Allowance;
import io.m2ad.protocol.Expiry;
import io.m2ad.protocol.FileSecrets;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The agent's own file as it was written, from which each configuration starts. */
final class GatewayFile {
  static final YAMLMapper YAML =
      YAMLMapper.builder()
          .disable(YAMLGenerator.Feature.WRITE_DOC_START_MARKER, YAMLGenerator.Feature.SPLIT_LINES)
          .enable(YAMLGenerator.Feature.INDENT_ARRAYS_WITH_INDICATOR)
          .build();

  /** Null unless the server may configure the agent. */
  final @Nullable Allowance allowance;

  /** Without the secrets; null if the server is not to have it. */
  final @Nullable String shared;

  private final ObjectNode own;
  private final Path base;

  GatewayFile(Fields fields, Path file) {
    this.base = requireNonNull(file.toAbsolutePath().getParent());
    ObjectNode json = fields.toJson();
    FileSecrets.requireAll(json, "");
    List<Path> kept = new ArrayList<>(FileSecrets.filesOf(json, base));
    kept.add(file.toAbsolutePath());
    kept.add(EdgeConfig.dataDir(fields, base));
    this.allowance =
        json.hasNonNull("managed") ? new Allowance(fields.object("managed"), base, kept) : null;
    this.own = allowance == null ? json : allowance.withSecrets(fields);
    try {
      this.shared =
          fields.flag("shareFile").orElse(true)
              ? YAML.writeValueAsString(FileSecrets.withheld(json))
              : null;
    } catch (JsonProcessingException e) {
      throw new IllegalStateException("a tree can always be written", e);
    }
  }

  /** As the file alone has it. */
  EdgeConfig config() {
    return EdgeConfig.from(Fields.of(own), base, this);
  }

  /** With the server's settings in the place of the file's. It may wait for the disk. */
  EdgeConfig with(String yaml) {
    if (allowance == null) {
      throw new BadInputException("the gateway's file has no \"managed\" section");
    }
    ObjectNode merged = own.deepCopy();
    merged.setAll(allowance.admit(Fields.parse(YAML, yaml.getBytes(UTF_8))));
    return EdgeConfig.from(Fields.of(merged), base, this);
  }

  String hideSecretsIn(String words) {
    return allowance == null ? words : allowance.hideSecretsIn(words);
  }

  /** The certificates that a configuration names, as their files are now. */
  List<Expiry> certificatesOf(JsonNode settings) {
    Map<String, JsonNode> connections = new LinkedHashMap<>();
    connections.put("broker", settings.path("broker"));
    connections.put("republish", settings.path("republish"));
    for (int i = 0; i < settings.path("inputs").size(); i++) {
      connections.put("inputs[" + i + "]", settings.path("inputs").path(i));
    }
    List<Expiry> found = new ArrayList<>();
    connections.forEach(
        (place, connection) -> {
          for (String field : List.of("trust", "certificate", "userCertificate")) {
            if (connection.path(field).isTextual()) {
              String what = "the certificate in %s.%s".formatted(place, field);
              byte[] bytes = bytesOf(connection.path(field).asText());
              (field.equals("trust") ? Expiry.ofLast(what, bytes) : Expiry.ofFirst(what, bytes))
                  .ifPresent(found::add);
            }
          }
        });
    return found;
  }

  private byte[] bytesOf(String pemOrFile) {
    try {
      return pemOrFile.contains("-----BEGIN")
          ? pemOrFile.getBytes(UTF_8)
          : Files.readAllBytes(base.resolve(pemOrFile));
    } catch (IOException e) {
      throw BadInputException.ofFile(base.resolve(pemOrFile), e);
    }
  }
}
