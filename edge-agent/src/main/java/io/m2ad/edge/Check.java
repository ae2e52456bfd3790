package io.m2ad.edge;

import io.m2ad.protocol.Channel;
import io.m2ad.protocol.link.MqttLink;
import io.m2ad.protocol.link.Session;
import java.io.PrintWriter;
import java.time.Clock;
import java.time.Duration;
import java.util.List;

/**
 * Tries the broker and each input, and prints what it read of each signal. It keeps and forwards
 * nothing.
 */
final class Check {
  private static final long PAUSE_MILLIS = 50;

  private Check() {}

  /** Says whether all is well. It returns soon after that is known, or after {@code patience}. */
  static boolean run(EdgeConfig config, Duration patience, PrintWriter out)
      throws InterruptedException {
    List<InputTrial> trials =
        config.inputs().stream().map(input -> InputTrial.open(config, input, patience)).toList();
    try (MqttLink link =
        MqttLink.openWith(
            new AgentLogins(config),
            config.broker(),
            new Session(
                config.clientId(true), false, List.of(Channel.RECEIPT.filter(config.site()))),
            receipt -> receipt.acknowledgement().run())) {
      for (long began = System.nanoTime(); System.nanoTime() - began < patience.toNanos(); ) {
        boolean more = false;
        for (InputTrial trial : trials) {
          more |= trial.poll(Moment.of(Clock.systemUTC()));
        }
        if (link.isConnected() && trials.stream().allMatch(InputTrial::isDone)) {
          break;
        }
        Thread.sleep(more ? 1 : PAUSE_MILLIS);
      }
      String trouble = link.trouble();
      out.println(InputTrial.verdict("broker " + config.broker(), trouble));
      boolean well = trouble == null;
      for (InputTrial trial : trials) {
        well &= trial.print(out);
      }
      return well;
    } finally {
      trials.forEach(InputTrial::close);
    }
  }
}
