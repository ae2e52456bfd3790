package io.m2ad.cli.runtime;

import java.io.IOException;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/**
 * Flink does not start unless the machine's own name has an address, which it may lack at a site
 * with no name server. The job here needs no other name, so it is then given a hosts file.
 */
final class OwnName {
  private OwnName() {}

  /** For the job's JVM. There are none if the name has an address. */
  static List<String> javaOptions(Path scratch) throws IOException {
    try {
      InetAddress unused = InetAddress.getLocalHost();
      return List.of();
    } catch (UnknownHostException e) {
      // Java tells the name in no other way. The message is "NAME: CAUSE".
      String name = String.valueOf(e.getMessage()).replaceFirst("(?s):.*", "");
      Path hosts =
          Files.writeString(scratch.resolve("hosts"), "127.0.0.1 localhost " + name + "\n");
      return List.of("-Djdk.net.hosts.file=" + hosts);
    }
  }
}
