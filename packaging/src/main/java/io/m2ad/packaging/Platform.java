package io.m2ad.packaging;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.regex.Pattern;

/** What an archive is built for, and which native libraries it can load. */
enum Platform {
  LINUX_X86_64,
  LINUX_ARM64,
  MACOS,
  WINDOWS,
  /** Nothing is known of it, so it keeps every library. */
  OTHER;

  /** How much of a library's start {@link #loads} needs. */
  static final int HEADER_BYTES = 20;

  private static final int ELF_MACHINE_OFFSET = 18;
  private static final short ELF_X86_64 = 62;
  private static final short ELF_ARM64 = 183;

  private static final Pattern LIBRARY = Pattern.compile(".*\\.(so(\\.\\d+)*|a|dll|dylib|jnilib)");

  /** These use Linux's file format too. Training needs glibc, and so musl is among them. */
  private static final Pattern OTHER_UNIX =
      Pattern.compile("(?i).*\\b(aix|android|dragonflybsd|freebsd|openbsd|sunos|musl)\\b.*");

  /** By the build's {@code native.platform}. */
  static Platform of(String classifier) {
    return switch (classifier) {
      case "linux-x86_64" -> LINUX_X86_64;
      case "linux-arm64" -> LINUX_ARM64;
      case "macosx-x86_64", "macosx-arm64" -> MACOS;
      case "windows-x86_64" -> WINDOWS;
      default -> OTHER;
    };
  }

  static boolean isNativeLibrary(String path) {
    return LIBRARY.matcher(path).matches();
  }

  /** Each jar names processors in its own way, so on Linux the library's header decides. */
  boolean loads(String path, byte[] header) {
    return switch (this) {
      case LINUX_X86_64 -> isForLinux(path, header, ELF_X86_64);
      case LINUX_ARM64 -> isForLinux(path, header, ELF_ARM64);
      case MACOS -> path.endsWith(".dylib") || path.endsWith(".jnilib");
      case WINDOWS -> path.endsWith(".dll");
      case OTHER -> true;
    };
  }

  private static boolean isForLinux(String path, byte[] header, short machine) {
    return path.contains(".so")
        && !OTHER_UNIX.matcher(path).matches()
        && header.length == HEADER_BYTES
        && ByteBuffer.wrap(header).order(ByteOrder.LITTLE_ENDIAN).getShort(ELF_MACHINE_OFFSET)
            == machine;
  }
}
