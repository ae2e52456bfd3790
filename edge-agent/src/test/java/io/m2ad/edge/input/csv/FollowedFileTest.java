package io.m2ad.edge.input.csv;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FollowedFileTest implements FollowedFile.Listener {
  @TempDir Path folder;
  private final List<String> heard = new ArrayList<>();

  @Test
  void anyLineEndCountsOnceAndALineThatNeverGetsOneIsReported() throws IOException {
    Path path = folder.resolve("log.csv");
    FollowedFile file = new FollowedFile(path);
    for (String piece : List.of("a\r", "\nb\rc\r\nd", "\ne")) {
      Files.writeString(path, piece, StandardOpenOption.CREATE, StandardOpenOption.APPEND);
      file.read(this);
    }
    for (int i = 0; i < 2 * FollowedFile.PATIENT_READS; i++) {
      file.read(this);
    }
    assertThat(heard).containsExactly("1 a", "2 b", "3 c", "4 d", "unfinished 5");
  }

  @Override
  public void line(String text, long number) {
    heard.add(number + " " + text);
  }

  @Override
  public void overlongLine(long number) {
    heard.add("overlong " + number);
  }

  @Override
  public void unfinishedLine(long number) {
    heard.add("unfinished " + number);
  }

  @Override
  public void restarted() {
    heard.add("restarted");
  }
}
