package io.m2ad.packaging;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Through the machine's own {@code tar}, as a user unpacks it. */
class SmallArchiveTest {
  private static final String LONG_NAME = "control-plane/" + "long".repeat(30) + ".jar";

  @TempDir Path folder;

  @Test
  void eachFolderIsCompleteAndHoldsOnlyThisPlatformsLibraries() throws Exception {
    Path source = folder.resolve("m2ad");
    Path rocks =
        jar(
            source.resolve(LONG_NAME),
            Map.of(
                "Rocks.class",
                new byte[9],
                "linux64.so",
                PlatformTest.header(62),
                "aarch64.so",
                PlatformTest.header(183),
                "win64.dll",
                new byte[9]));
    for (String copy : List.of("lib", "jars")) {
      Files.copy(rocks, Files.createDirectories(source.resolve(copy)).resolve("rocks.jar"));
    }
    Path plain = jar(source.resolve("lib/plain.jar"), Map.of("Plain.class", new byte[9]));
    assertThat(Files.writeString(source.resolve("m2ad"), "exit").toFile().setExecutable(true))
        .isTrue();
    tar("-cf", "whole.tar", "m2ad");

    SmallArchive.main(new String[] {folder + "/whole.tar", folder + "/small.tar", "linux-x86_64"});

    Path opt = Files.createDirectory(folder.resolve("opt"));
    tar("-xf", "small.tar", "-C", "opt", "--strip-components=1");
    assertThat(Files.isSameFile(opt.resolve(LONG_NAME), opt.resolve("lib/rocks.jar"))).isTrue();
    try (ZipFile zip = new ZipFile(opt.resolve("lib/rocks.jar").toFile())) {
      assertThat(zip.stream().map(ZipEntry::getName))
          .containsExactlyInAnyOrder("Rocks.class", "linux64.so");
      assertThat(zip.getInputStream(zip.getEntry("linux64.so")))
          .hasBinaryContent(PlatformTest.header(62));
    }
    assertThat(opt.resolve("jars/rocks.jar")).hasSameBinaryContentAs(rocks);
    assertThat(opt.resolve("lib/plain.jar")).hasSameBinaryContentAs(plain);
    assertThat(opt.resolve("m2ad")).isExecutable().hasContent("exit");
    assertThat(folder.resolve("whole.tar")).doesNotExist();
  }

  private static Path jar(Path file, Map<String, byte[]> entries) throws IOException {
    Files.createDirectories(file.getParent());
    try (ZipOutputStream out = new ZipOutputStream(Files.newOutputStream(file))) {
      for (Map.Entry<String, byte[]> entry : entries.entrySet()) {
        out.putNextEntry(new ZipEntry(entry.getKey()));
        out.write(entry.getValue());
      }
    }
    return file;
  }

  private void tar(String... arguments) throws Exception {
    ProcessBuilder tar = new ProcessBuilder("tar").directory(folder.toFile());
    tar.command().addAll(List.of(arguments));
    assertThat(tar.start().waitFor()).isZero();
  }
}
