package io.m2ad.packaging;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Collections;
import java.util.HashSet;
import java.util.Set;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipArchiveOutputStream;
import org.apache.commons.compress.archivers.zip.ZipFile;

/** Takes the native libraries of other platforms out of a jar. */
final class ForeignLibraries {
  private ForeignLibraries() {}

  /** Gives a jar that has none byte for byte. All other entries are copied as they are. */
  static byte[] remove(byte[] jar, Platform platform) throws IOException {
    try (ZipFile zip = ZipFile.builder().setByteArray(jar).get()) {
      Set<String> foreign = find(zip, platform);
      if (foreign.isEmpty()) {
        return jar;
      }
      ByteArrayOutputStream bytes = new ByteArrayOutputStream();
      try (ZipArchiveOutputStream out = new ZipArchiveOutputStream(bytes)) {
        zip.copyRawEntries(out, entry -> !foreign.contains(entry.getName()));
      }
      return bytes.toByteArray();
    }
  }

  private static Set<String> find(ZipFile zip, Platform platform) throws IOException {
    Set<String> foreign = new HashSet<>();
    for (ZipArchiveEntry entry : Collections.list(zip.getEntries())) {
      if (Platform.isNativeLibrary(entry.getName())) {
        try (InputStream library = zip.getInputStream(entry)) {
          if (!platform.loads(entry.getName(), library.readNBytes(Platform.HEADER_BYTES))) {
            foreign.add(entry.getName());
          }
        }
      }
    }
    return foreign;
  }
}
