package io.m2ad.edge;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PolledInputTest {
  @Test
  void anIntervalWaitsUntilItsSourceHasBeenAskedAgain(@TempDir Path folder) throws IOException {
    Rig rig = new Rig(folder);
    rig.first.sample(Rig.X, 50, 1).completeUntil = Rig.at(55).toEpochMilli();
    rig.start(55).pass(10);
    rig.assertRows("{}");
    rig.first.sample(Rig.X, 58, 3).completeUntil = Rig.at(65).toEpochMilli();
    rig.pass(2);
    rig.assertRows("{0={x=2.0}}");
  }
}
