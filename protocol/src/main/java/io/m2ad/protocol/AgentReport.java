package io.m2ad.protocol;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What an edge agent says of itself. Counts are since its start.
 *
 * @param time by the agent's clock
 * @param silentAfter how long it may go unheard before that is an alert; zero for ever
 * @param problems empty while it is healthy
 * @param units by asset and signal; null if they are as it last said
 * @param gateway null from an agent of 0.1.0
 */
public record AgentReport(
    String source,
    String version,
    Instant time,
    Instant startedAt,
    Duration silentAfter,
    List<String> assets,
    List<String> problems,
    Backlog backlog,
    List<Input> inputs,
    @Nullable Map<String, Map<String, String>> units,
    @Nullable GatewayState gateway) {

  public static final int LARGEST_BYTES = 1 << 20;

  public AgentReport(
      String source,
      String version,
      Instant time,
      Instant startedAt,
      Duration silentAfter,
      List<String> assets,
      List<String> problems,
      Backlog backlog,
      List<Input> inputs,
      @Nullable Map<String, Map<String, String>> units) {
    this(
        source,
        version,
        time,
        startedAt,
        silentAfter,
        assets,
        problems,
        backlog,
        inputs,
        units,
        null);
  }

  /**
   * The rows that have no receipt yet.
   *
   * @param inMemory those of them that the disk has not taken
   * @param lost those for which memory had no room either
   */
  public record Backlog(
      long rows,
      @Nullable Instant oldest,
      long inMemory,
      long quarantined,
      @Nullable String lastRefusal,
      long lost) {}

  /**
   * One input.
   *
   * @param state {@code connecting}, {@code ok} or {@code failing}
   * @param bad readings of bad quality, which count as missing
   * @param late readings that came after their interval had closed
   * @param faults messages, lines or times that could not be used
   * @param newest of its first signals, as many as fit; null from an agent of 0.1.0
   */
  public record Input(
      String name,
      String state,
      @Nullable String trouble,
      int signals,
      long readings,
      long bad,
      long late,
      long faults,
      @Nullable String lastFault,
      @Nullable Instant lastReading,
      @Nullable List<Value> newest) {

    public Input(
        String name,
        String state,
        @Nullable String trouble,
        int signals,
        long readings,
        long bad,
        long late,
        long faults,
        @Nullable String lastFault,
        @Nullable Instant lastReading) {
      this(
          name, state, trouble, signals, readings, bad, late, faults, lastFault, lastReading, null);
    }

    public Input withNewest(List<Value> values) {
      return new Input(
          name,
          state,
          trouble,
          signals,
          readings,
          bad,
          late,
          faults,
          lastFault,
          lastReading,
          values);
    }
  }

  /**
   * A signal's newest good reading, which is a number or a word.
   *
   * @param value scaled and converted
   * @param unit empty for none
   */
  public record Value(
      String asset,
      String signal,
      @Nullable Double value,
      @Nullable String word,
      String unit,
      Instant time) {}

  public static String topic(String site, String source) {
    return Topic.ROOT + site + "/" + Topic.AGENTS + "/" + source;
  }

  public static boolean isOnTopic(String topic) {
    return topic.startsWith(Topic.ROOT) && topic.contains("/" + Topic.AGENTS + "/");
  }

  public AgentReport withUnits(@Nullable Map<String, Map<String, String>> other) {
    return new AgentReport(
        source,
        version,
        time,
        startedAt,
        silentAfter,
        assets,
        problems,
        backlog,
        inputs,
        other,
        gateway);
  }

  public AgentReport withInputs(List<Input> others) {
    return new AgentReport(
        source,
        version,
        time,
        startedAt,
        silentAfter,
        assets,
        problems,
        backlog,
        others,
        units,
        gateway);
  }

  /** With further problems, and without what is meant for the control plane alone. */
  public AgentReport shown(List<String> further) {
    return new AgentReport(
        source,
        version,
        time,
        startedAt,
        silentAfter,
        assets,
        Stream.concat(further.stream(), problems.stream()).toList(),
        backlog,
        inputs,
        units,
        gateway == null ? null : gateway.shown());
  }

  /** The site of a topic that this report may stand on. */
  public Optional<String> siteOf(String topic) {
    String site =
        topic.substring(Math.min(topic.length(), Topic.ROOT.length())).replaceFirst("/.*", "");
    return Optional.of(site)
        .filter(
            any ->
                topic.equals(topic(site, source))
                    && AssetId.fault("site", site)
                        .or(() -> AssetId.fault("source", source))
                        .isEmpty());
  }
}
