package io.m2ad.control.model;

import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What an asset's watch list needs beyond the job's own, which forgets a change once a new model
 * has learnt it. Each method's {@code current} is the job's list under {@code modelVersion}.
 *
 * @param modelVersion the one that the job last said it uses
 * @param learnt the entries that earlier models have left
 */
record WatchRecord(
    int modelVersion, List<Watched> learnt, List<Acceptance> accepted, List<Decided> decided) {
  static final WatchRecord NONE = new WatchRecord(0, List.of(), List.of(), List.of());

  WatchRecord {
    // One that was stored before entries could be decided on has none.
    decided = Objects.requireNonNullElse(decided, List.of());
  }

  /** An entry as it stood when a person decided on it alone. */
  record Decided(Watched entry, WatchReview.Decision decision) {}

  /**
   * An entry as it stood when a person accepted it.
   *
   * @param verdictOn the alert or shift that was marked as a new normal; null if there was none
   */
  record Acceptance(Watched entry, @Nullable String verdictOn) {}

  /** What has not gone away, and nobody has accepted. */
  List<Watched> open(List<Watched> current) {
    return all(current).filter(entry -> !isAccepted(entry)).toList();
  }

  /** With what is accepted. */
  List<WatchReview> reviews(List<Watched> current) {
    return all(current)
        .map(
            entry -> {
              Optional<Decided> last =
                  decided.stream().filter(word -> word.entry.isSameChange(entry)).findFirst();
              boolean seen = last.filter(word -> word.entry.covers(entry)).isPresent();
              return new WatchReview(
                  entry.id(),
                  entry,
                  isAccepted(entry)
                      ? WatchReview.ACCEPTED
                      : seen ? WatchReview.WATCHING : WatchReview.OPEN,
                  last.map(Decided::decision).orElse(null));
            })
        .toList();
  }

  /** It replaces all earlier words on that entry. A null {@code decision} only takes those back. */
  WatchRecord deciding(Watched entry, WatchReview.@Nullable Decision decision, boolean accepts) {
    return new WatchRecord(
        modelVersion,
        learnt,
        Stream.concat(
                accepted.stream().filter(word -> !word.entry.isSameChange(entry)),
                Stream.of(new Acceptance(entry, null)).filter(any -> accepts))
            .toList(),
        Stream.concat(
                decided.stream().filter(word -> !word.entry.isSameChange(entry)),
                Stream.ofNullable(decision).map(made -> new Decided(entry, made)))
            .toList());
  }

  private Stream<Watched> all(List<Watched> current) {
    return Stream.concat(
        current.stream(),
        learnt.stream().filter(old -> current.stream().noneMatch(old::isUndoneBy)));
  }

  private boolean isAccepted(Watched entry) {
    return accepted.stream().anyMatch(word -> word.entry.covers(entry));
  }

  /** Another model takes over. It finds for itself what began after its history. */
  WatchRecord handedTo(int version, Instant historyEnd, List<Watched> current) {
    return new WatchRecord(
        version,
        open(current).stream()
            .filter(entry -> entry.modelVersion() != version && !entry.since().isAfter(historyEnd))
            .map(Watched::asLearnt)
            .toList(),
        List.of(),
        decided.stream().filter(word -> word.entry.modelVersion() != version).toList());
  }

  /** Without what the model in use lists itself, and the acceptances of what has gone away. */
  WatchRecord beside(List<Watched> current) {
    List<Watched> left =
        learnt.stream().filter(old -> current.stream().noneMatch(old::isFoundAgainIn)).toList();
    return new WatchRecord(
        modelVersion,
        left,
        accepted.stream()
            .filter(
                word ->
                    Stream.concat(current.stream(), left.stream())
                        .anyMatch(entry -> entry.signal().equals(word.entry.signal())))
            .toList(),
        decided.stream()
            .filter(
                word ->
                    Stream.concat(current.stream(), left.stream())
                        .anyMatch(word.entry::isSameChange))
            .toList());
  }

  WatchRecord accepting(
      Predicate<Watched> which, @Nullable String verdictOn, List<Watched> current) {
    return new WatchRecord(
        modelVersion,
        learnt,
        Stream.concat(
                accepted.stream(),
                open(current).stream().filter(which).map(entry -> new Acceptance(entry, verdictOn)))
            .toList(),
        decided);
  }

  WatchRecord withoutVerdictOn(String subject) {
    return new WatchRecord(
        modelVersion,
        learnt,
        accepted.stream().filter(word -> !subject.equals(word.verdictOn)).toList(),
        decided);
  }
}
