package io.m2ad.edge;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import io.m2ad.core.BadInputException;
import io.m2ad.core.series.Durations;
import io.m2ad.core.series.Interval;
import io.m2ad.core.settings.Fields;
import io.m2ad.edge.input.InputSettings;
import io.m2ad.edge.input.InputTypes;
import io.m2ad.protocol.AssetId;
import io.m2ad.protocol.link.Broker;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * The agent's YAML file.
 *
 * @param source this agent's name, unique at its site
 * @param grace how long after its end an interval waits for late readings
 * @param resendAfter how long a row waits for its receipt before it is first sent again
 */
public record EdgeConfig(
    String site,
    String source,
    Broker broker,
    Path dataDir,
    Interval interval,
    Duration grace,
    Duration resendAfter,
    List<InputSettings> inputs) {
  /** Relative paths in the file start from the file's folder. */
  public static EdgeConfig read(Path file) {
    return Fields.read(
        new YAMLMapper(),
        file,
        fields -> from(fields, requireNonNull(file.toAbsolutePath().getParent())));
  }

  private static EdgeConfig from(Fields fields, Path base) {
    fields.only(
        "site", "source", "broker", "dataDir", "interval", "grace", "resendAfter", "inputs");
    EdgeConfig config =
        new EdgeConfig(
            fields.required("site", name -> AssetId.checked("site", name)),
            fields.required("source", name -> AssetId.checked("source", name)),
            broker(fields.object("broker"), base),
            fields.parsed("dataDir", base::resolve).orElse(base.resolve("edge-data")),
            fields.parsed("interval", Interval::parse).orElse(Interval.HOUR),
            fields.parsed("grace", Durations::parse).orElse(Duration.ofMinutes(1)),
            fields.parsed("resendAfter", Durations::parse).orElse(Duration.ofSeconds(15)),
            fields.objects("inputs").stream().map(input -> InputTypes.read(input, base)).toList());
    if (config.inputs.isEmpty()) {
      throw fields.error("inputs", "at least one input is required");
    }
    if (config.resendAfter.toMillis() < 100) {
      throw fields.error("resendAfter", "it must be at least 100ms");
    }
    Set<String> names = new HashSet<>();
    for (InputSettings input : config.inputs) {
      if (!names.add(input.name())) {
        throw fields.error("inputs", input.name() + " is listed twice");
      }
    }
    return config;
  }

  private static Broker broker(Fields fields, Path base) {
    fields.only("url", "username", "password", "passwordEnv", "passwordFile");
    String url = fields.required("url", Broker::checkedUrl);
    List<String> passwords =
        Stream.of(
                fields.text("password"),
                fields.parsed("passwordEnv", EdgeConfig::variable),
                fields.parsed("passwordFile", name -> secret(base.resolve(name))))
            .flatMap(Optional::stream)
            .toList();
    if (passwords.size() > 1) {
      throw fields.error("password", "give only one of password, passwordEnv and passwordFile");
    }
    return new Broker(
        url, fields.text("username").orElse(null), passwords.isEmpty() ? null : passwords.get(0));
  }

  private static String variable(String name) {
    String value = System.getenv(name);
    if (value == null) {
      throw new BadInputException(
          "the environment has no variable " + BadInputException.quote(name));
    }
    return value;
  }

  private static String secret(Path file) {
    try {
      return Files.readString(file).strip();
    } catch (IOException e) {
      throw BadInputException.ofFile(file, e);
    }
  }
}
