package io.m2ad.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;

class OpenPartsTest {
  private final OpenParts parts = new OpenParts();
  private final List<String> closed = new CopyOnWriteArrayList<>();

  @Test
  void eachIsClosedOnceFromTheNewestOnAlsoAfterAFailure() throws IOException {
    parts.open(() -> "folder", closed::add);
    parts.open(
        () -> "system",
        part -> {
          throw new IllegalStateException(part);
        });
    parts.open(() -> "agent", closed::add);

    assertThatThrownBy(parts::close).hasMessage("system");
    parts.close();

    assertThat(closed).containsExactly("agent", "folder");
  }

  @Test
  void aStopWhileOneIsOpenedClosesItAndOpensNoMore() throws Exception {
    Thread stop = new Thread(parts::close);
    parts.open(
        () -> {
          stop.start();
          while (stop.isAlive() && stop.getState() != Thread.State.BLOCKED) {
            Thread.onSpinWait();
          }
          return "system";
        },
        closed::add);
    stop.join();

    assertThatThrownBy(() -> parts.open(() -> closed.add("opened"), any -> {}))
        .isInstanceOf(IOException.class);
    assertThat(closed).containsExactly("system");
  }
}
