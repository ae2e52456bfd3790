package io.m2ad.control.web.agents;

import io.m2ad.control.agent.AgentView;
import io.m2ad.core.io.Words;
import io.m2ad.protocol.AgentReport;
import io.quarkus.qute.TemplateExtension;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;

/** How the agents' pages word values. */
@TemplateExtension
public final class ShowAgents {
  /** All that a device can give, without the noise that scaling adds after them. */
  private static final MathContext DIGITS = new MathContext(15);

  private static final Pattern PLACE = Pattern.compile("(input|signal)s\\[(\\d{1,6})](\\.?)");

  private ShowAgents() {}

  static String reading(AgentReport.Value value) {
    Double number = value.value();
    return number == null
        ? Objects.requireNonNullElse(value.word(), "")
        : Words.typed(BigDecimal.valueOf(number).round(DIGITS).doubleValue());
  }

  /** Without those that are shown with their inputs. */
  static List<String> ownProblems(AgentView agent) {
    List<String> ofInputs =
        agent.report().inputs().stream()
            .map(input -> input.name() + ": " + input.trouble())
            .toList();
    return agent.report().problems().stream()
        .filter(problem -> !ofInputs.contains(problem))
        .toList();
  }

  /** Without the input's name in front. */
  static String ownFault(AgentReport.Input input) {
    return Objects.requireNonNullElse(input.lastFault(), "")
        .replaceFirst("^" + Pattern.quote(input.name() + ": "), "");
  }

  /** An agent's inputs[0].path becomes "input 1, path", as the form counts. */
  static String inputsCounted(String refusal) {
    return PLACE
        .matcher(refusal)
        .replaceAll(
            place ->
                "%s %d%s"
                    .formatted(
                        place.group(1),
                        Integer.parseInt(place.group(2)) + 1,
                        place.group(3).isEmpty() ? "" : ", "));
  }

  /** What a silent agent last said of an input may no longer be true. */
  static String stateOf(AgentView agent, AgentReport.Input input) {
    if (agent.state().equals("silent")) {
      return "unknown";
    }
    return input.state().equals("ok") && input.trouble() != null ? "degraded" : input.state();
  }
}
