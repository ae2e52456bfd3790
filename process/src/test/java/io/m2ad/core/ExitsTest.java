package io.m2ad.core;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.BindException;
import org.junit.jupiter.api.Test;

class ExitsTest {
  private final StringWriter said = new StringWriter();
  private final PrintWriter err = new PrintWriter(said, true);

  @Test
  void badInputGivesTheCodeAfterWhichTheUnitsDoNotRestart() {
    assertThat(Exits.report(new BadInputException("no site").at("agent.yaml"), err)).isEqualTo(2);
  }

  @Test
  void aFailedBindIsAFailureAlsoWhenItIsGivenItsPlace() {
    BadInputException failure = new CannotListenException("no address", new BindException());

    assertThat(Exits.report(failure, err)).isOne();
    assertThat(Exits.report(failure.at("agent.yaml"), err)).isOne();
    assertThat(said.toString().lines())
        .containsExactly("m2ad: no address", "m2ad: agent.yaml: no address");
  }
}
