package io.m2ad.edge.input.historian;

import static io.m2ad.core.BadInputException.quote;
import static java.util.Objects.requireNonNull;

import io.m2ad.core.settings.Fields;
import io.m2ad.core.table.Cells;
import io.m2ad.core.table.SignalReading;
import io.m2ad.edge.input.Meaning;
import io.m2ad.edge.input.Target;
import io.m2ad.protocol.AssetId;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Which signal each tag or column is: those that are listed or, with no list, all of them.
 *
 * @param asset of the whole input; null if each signal or each row names its own
 * @param byMachine whether each row names its asset, so that a listed signal stands for many
 * @param listed by {@link Cells#key} of the tag or column
 */
record Signals(
    @Nullable String asset,
    boolean byMachine,
    Map<String, Target> listed,
    Set<String> ignored,
    SignalReading lists) {

  static Signals from(Fields input) {
    String asset = Target.assetOf(input).orElse(null);
    boolean byMachine = input.text("machineColumn").isPresent();
    Fields shared = byMachine ? input.with(input.toJson().put("asset", "each")) : input;
    Map<String, Target> listed = new LinkedHashMap<>();
    refuseAsset(input, byMachine);
    for (Fields signal : input.objects("signals")) {
      refuseAsset(signal, byMachine);
      if (signal.text("tag").isPresent() == signal.text("column").isPresent()) {
        throw signal.error("tag", "give either the signal's \"tag\" or its \"column\"");
      }
      String field = signal.text("tag").isPresent() ? "tag" : "column";
      String name = signal.required(field, String::strip);
      Target target = Target.from(signal, shared, name, "tag", "column");
      if (listed.values().stream()
          .anyMatch(other -> isSame(other, target.asset(), target.signal()))) {
        throw signal.error("signal", quote(target.signal()) + " is listed twice");
      }
      if (listed.put(Cells.key(name), target) != null) {
        throw signal.error(field, quote(name) + " is listed twice");
      }
    }
    if (asset == null && !byMachine && listed.isEmpty()) {
      throw input.error(
          "asset", "give an \"asset\", a \"machineColumn\", or a list of \"signals\"");
    }
    return new Signals(
        asset,
        byMachine,
        listed,
        Set.copyOf(input.list("ignore", Cells::key)),
        Meaning.listsOf(input));
  }

  private static void refuseAsset(Fields fields, boolean byMachine) {
    if (byMachine && fields.text("asset").isPresent()) {
      throw fields.error("asset", "\"machineColumn\" names each row's asset already");
    }
  }

  private static boolean isSame(Target target, String ofAsset, String signal) {
    return target.asset().equals(ofAsset) && target.signal().equals(signal);
  }

  /** Those whose assets are known beforehand. */
  List<Target> targets() {
    return byMachine ? List.of() : List.copyOf(listed.values());
  }

  /**
   * Empty if it is not read. Throws {@link BadInputException} for a name that cannot be used.
   *
   * @param machine empty unless rows name their assets
   */
  Optional<Target> of(String machine, String name) {
    Target target = listed.get(Cells.key(name));
    if (listed.isEmpty() ? ignored.contains(Cells.key(name)) : target == null) {
      return Optional.empty();
    }
    if (target != null && !byMachine) {
      return Optional.of(target);
    }
    String owner = byMachine ? AssetId.checked("asset", machine) : requireNonNull(asset);
    return Optional.of(target == null ? Target.found(owner, name, lists) : moved(target, owner));
  }

  /** By its name in rows. */
  Optional<Target> named(String ofAsset, String signal) {
    if (listed.isEmpty()) {
      return byMachine || ofAsset.equals(asset) ? of(ofAsset, signal) : Optional.empty();
    }
    return listed.values().stream()
        .map(target -> byMachine ? moved(target, ofAsset) : target)
        .filter(target -> isSame(target, ofAsset, signal))
        .findFirst();
  }

  private static Target moved(Target target, String to) {
    return new Target(
        to,
        target.signal(),
        target.scale(),
        target.offset(),
        target.unit(),
        target.summaries(),
        target.missing(),
        target.meaning());
  }
}
