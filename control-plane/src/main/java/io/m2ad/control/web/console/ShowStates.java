package io.m2ad.control.web.console;

import io.m2ad.control.workflow.overview.AssetView;
import io.quarkus.qute.TemplateExtension;

/** The API's stable words, as the console says them. */
@TemplateExtension
public final class ShowStates {
  private ShowStates() {}

  static String asState(String state) {
    return switch (state) {
      case "monitoring" -> "watched";
      case "waiting-for-job" -> "model on its way";
      case "cannot-judge" -> "too few sensors";
      case "set-aside" -> "scoring has failed";
      default -> Show.spaced(state);
    };
  }

  static Condition unjudged(AssetView asset) {
    return Condition.unjudged(asset.state(), asset.lastScored());
  }

  static String asTrouble(String type) {
    return switch (type) {
      case "silent-sensor" -> "No readings";
      case "stuck-sensor" -> "Stuck at one value";
      case "silent-asset" -> "No rows are arriving";
      case "silent-agent" -> "Its agent is silent";
      case "cannot-judge" -> "Too few sensors work";
      case "set-aside" -> "Scoring has failed";
      case "reading-changed" -> "Read in a new way";
      case "new-sensor" -> "New, and not yet judged";
      default -> Show.spaced(type);
    };
  }

  static String asCourse(String course) {
    return switch (course) {
      case "new-normal" -> "The sensors jumped and have held still, which looks like a new normal.";
      case "settling" ->
          "The sensors have changed. It is too early to say whether they will hold still.";
      case "degradation" ->
          "The change has kept growing, which looks like wear. No model learns it.";
      default ->
          "m2ad cannot tell whether this is a fault or a new normal. No model learns it until you"
              + " say.";
    };
  }

  static String asPolicy(String policy) {
    return switch (policy) {
      case "automatic" -> "m2ad retrains this asset by itself.";
      case "propose" ->
          "m2ad retrains this asset by itself, and each new model waits for approval.";
      default -> "m2ad does not retrain this asset by itself.";
    };
  }

  static String afterUnpinning(AssetView asset) {
    AssetView.Outlook lifecycle = asset.lifecycle();
    return "Model %d stays in use%s.%s"
        .formatted(
            lifecycle.intendedVersion(),
            switch (lifecycle.policy()) {
              case "automatic" -> ", until a new training gives a model that passes its checks";
              case "propose" -> ", until you approve another or ask for a training";
              default -> ", until you choose another or ask for a training";
            },
            lifecycle.proposedVersion() == null
                ? ""
                : " Model %d still waits for approval.".formatted(lifecycle.proposedVersion()));
  }
}
