package io.m2ad.control.platform.chore;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.methods;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.tngtech.archunit.core.importer.ClassFileImporter;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.scheduler.Scheduled;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.Test;

class RunningChoresTest {
  private final RunningChores chores = new RunningChores();
  private final List<String> ended = new CopyOnWriteArrayList<>();

  @Test
  void theStopWaitsForAChoreThatRunsAndNoneBeginsAfterIt() throws Exception {
    FutureTask<Boolean> stop =
        new FutureTask<>(
            () -> {
              chores.stop(new ShutdownEvent());
              return ended.add("stop");
            });
    Thread stopper = new Thread(stop);

    chores.runUnlessStopping(
        () -> {
          stopper.start();
          await().until(() -> stopper.getState() != Thread.State.RUNNABLE);
          return ended.add("chore");
        });
    stop.get();
    chores.runUnlessStopping(() -> ended.add("late chore"));

    assertThat(ended).containsExactly("chore", "stop");
  }

  @Test
  void eachScheduledMethodIsAChore() {
    methods()
        .that()
        .areAnnotatedWith(Scheduled.class)
        .should()
        .beAnnotatedWith(Chore.class)
        .check(new ClassFileImporter().importPath("target/classes"));
  }
}
