package io.m2ad.packaging;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.apache.commons.codec.digest.DigestUtils;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveOutputStream;
import org.apache.commons.compress.archivers.tar.TarConstants;

/**
 * Copies the assembled archive without the native libraries of other platforms, and with each jar
 * once. A further copy becomes a hard link, so that each unpacked folder is still complete.
 */
public final class SmallArchive {
  /** The agent's jar and the cluster's are for any platform. */
  private static final String PORTABLE = "[^/]+/jars/.*";

  private final Platform platform;
  private final TarArchiveOutputStream out;
  private final Map<String, String> pathsByDigest = new HashMap<>();

  private SmallArchive(Platform platform, TarArchiveOutputStream out) {
    this.platform = platform;
    this.out = out;
  }

  /** Takes the assembled archive, which it deletes, the one to write, and the platform. */
  public static void main(String[] args) throws IOException {
    Path assembled = Path.of(args[0]);
    try (TarArchiveInputStream in =
            new TarArchiveInputStream(
                new BufferedInputStream(Files.newInputStream(assembled)), "UTF-8");
        TarArchiveOutputStream out =
            new TarArchiveOutputStream(
                new BufferedOutputStream(Files.newOutputStream(Path.of(args[1])), 1 << 20),
                "UTF-8")) {
      out.setLongFileMode(TarArchiveOutputStream.LONGFILE_POSIX);
      SmallArchive archive = new SmallArchive(Platform.of(args[2]), out);
      for (TarArchiveEntry entry = in.getNextEntry(); entry != null; entry = in.getNextEntry()) {
        archive.add(entry, in.readAllBytes());
      }
    }
    Files.delete(assembled);
  }

  private void add(TarArchiveEntry entry, byte[] content) throws IOException {
    String path = entry.getName();
    if (!path.endsWith(".jar") || path.matches(PORTABLE)) {
      write(entry, content);
      return;
    }
    String first = pathsByDigest.putIfAbsent(DigestUtils.sha256Hex(content), path);
    if (first == null) {
      write(entry, ForeignLibraries.remove(content, platform));
    } else {
      write(link(entry, first), new byte[0]);
    }
  }

  private static TarArchiveEntry link(TarArchiveEntry file, String target) {
    TarArchiveEntry link = new TarArchiveEntry(file.getName(), TarConstants.LF_LINK);
    link.setLinkName(target);
    link.setMode(file.getMode());
    link.setModTime(file.getLastModifiedTime());
    link.setNames(file.getUserName(), file.getGroupName());
    return link;
  }

  private void write(TarArchiveEntry entry, byte[] content) throws IOException {
    entry.setSize(content.length);
    out.putArchiveEntry(entry);
    out.write(content);
    out.closeArchiveEntry();
  }
}
