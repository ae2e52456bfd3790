package io.m2ad.packaging;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PlatformTest {
  static byte[] header(int machine) {
    byte[] header = new byte[Platform.HEADER_BYTES];
    header[18] = (byte) machine;
    return header;
  }

  @ParameterizedTest
  @CsvSource({
    "librocksdbjni-linux64.so, 62, linux-x86_64",
    "org/bytedeco/openblas/linux-x86_64/libgfortran.so.5, 62, linux-x86_64",
    "librocksdbjni-linux-aarch64.so, 183, linux-arm64",
    "librocksdbjni-osx-arm64.jnilib, 0, macosx-arm64",
    "org/sqlite/native/Mac/aarch64/libsqlitejdbc.dylib, 0, macosx-arm64",
    "librocksdbjni-win64.dll, 0, windows-x86_64",
    "librocksdbjni-linux32.so, 3, ''",
    "librocksdbjni-linux64-musl.so, 62, ''",
    "org/sqlite/native/FreeBSD/x86_64/libsqlitejdbc.so, 62, ''",
    "com/sun/jna/aix-ppc/libjnidispatch.a, 0, ''"
  })
  void aLibraryIsKeptForItsPlatformAndForAnUnknownOne(String path, int machine, String platform) {
    assertThat(Platform.isNativeLibrary(path)).isTrue();
    assertThat(
            String.join(
                " ",
                Stream.of("linux-x86_64", "linux-arm64", "macosx-arm64", "windows-x86_64")
                    .filter(each -> Platform.of(each).loads(path, header(machine)))
                    .toList()))
        .isEqualTo(platform);
    assertThat(Platform.of("linux-ppc64le").loads(path, header(machine))).isTrue();
  }

  @ParameterizedTest
  @ValueSource(strings = {"org/rocksdb/RocksDB.class", "META-INF/NOTICE", "a.so/", "data.json"})
  void nothingElseIsALibrary(String path) {
    assertThat(Platform.isNativeLibrary(path)).isFalse();
  }
}
