package io.m2ad.edge.input;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** One entry under {@code inputs} in the agent's file. */
public interface InputSettings {
  /**
   * What the agent gives an input.
   *
   * @param clientId for servers that tell their clients apart
   * @param checking whether it is only being tried, perhaps beside a running agent
   * @param positions what it last said of itself; empty at its first start
   */
  record Context(String clientId, Path dataDir, boolean checking, Map<String, byte[]> positions) {}

  /** Tells this input from the others, in reports and across restarts. */
  String name();

  /** The signals that its settings name. */
  List<Target> targets();

  /** With that of any signals that it finds by itself. */
  default Set<String> assets() {
    return targets().stream().map(Target::asset).collect(Collectors.toSet());
  }

  /** Whether its readings may also be of assets that its settings do not name. */
  default boolean findsAssets() {
    return false;
  }

  /** Whether its readings stay where they are while it is not polled. */
  default boolean canWait() {
    return false;
  }

  /** Whether a poll may take long, so that {@link OffThread} must make it. */
  default boolean blocks() {
    return canWait();
  }

  /** Whether its source keeps what comes while the agent is away, so that no change is missed. */
  default boolean missesNothing() {
    return canWait();
  }

  /** The signal as it would give it, also before it has found it; empty if it cannot say. */
  default Optional<Target> targetOf(String asset, String signal) {
    return targets().stream()
        .filter(target -> target.asset().equals(asset) && target.signal().equals(signal))
        .findFirst();
  }

  /** Whether it has the setting {@code zone}. One without it has {@code agentTime}, or no times. */
  default boolean hasZone() {
    return true;
  }

  /** How often a value that is only reported on change counts again. */
  default Duration holdEvery() {
    return Duration.ofSeconds(1);
  }

  /** Returns at once, whether or not its source can be reached. */
  Input open(Context context);

  /** Lists what its source offers, a line each, and says whether it can do that at all. */
  default boolean browse(Context context, Consumer<String> lines) throws IOException {
    return false;
  }
}
