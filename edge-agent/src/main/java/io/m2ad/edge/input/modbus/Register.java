package io.m2ad.edge.input.modbus;

import io.m2ad.core.settings.Fields;
import io.m2ad.edge.input.Target;
import java.nio.ByteBuffer;
import java.util.Optional;

/**
 * Where a signal is, and how its bytes are to be read.
 *
 * @param address as it goes over the wire, counted from 0
 */
record Register(
    Target target, int unitId, Bank bank, int address, Format format, WordOrder wordOrder) {
  private static final int LAST_ADDRESS = 65_535;

  enum Bank {
    HOLDING,
    INPUT
  }

  /** Which 16 bits of a longer number come first. */
  enum WordOrder {
    HIGH_FIRST,
    LOW_FIRST
  }

  enum Format {
    INT16(1),
    UINT16(1),
    INT32(2),
    UINT32(2),
    FLOAT32(2),
    INT64(4),
    FLOAT64(4);

    final int words;

    Format(int words) {
      this.words = words;
    }
  }

  static Register from(Fields signal, Fields input) {
    Target target =
        Target.from(signal, input, null, "holding", "input", "format", "unitId", "wordOrder");
    Format format = signal.choice("format", Format.class).orElse(Format.UINT16);
    Optional<Long> holding = signal.whole("holding", 0, LAST_ADDRESS + 1L - format.words);
    Optional<Long> inputRegister = signal.whole("input", 0, LAST_ADDRESS + 1L - format.words);
    if (holding.isPresent() == inputRegister.isPresent()) {
      throw signal.error(
          "holding", "give a register's address, counted from 0, as either holding or input");
    }
    return new Register(
        target,
        signal
            .whole("unitId", 0, 255)
            .or(() -> input.whole("unitId", 0, 255))
            .orElse(1L)
            .intValue(),
        holding.isPresent() ? Bank.HOLDING : Bank.INPUT,
        holding.or(() -> inputRegister).orElseThrow().intValue(),
        format,
        signal
            .choice("wordOrder", WordOrder.class)
            .or(() -> input.choice("wordOrder", WordOrder.class))
            .orElse(WordOrder.HIGH_FIRST));
  }

  int end() {
    return address + format.words;
  }

  /** From the bytes of the registers that start at {@code first}. */
  Number valueIn(byte[] bytes, int first) {
    ByteBuffer ordered = ByteBuffer.allocate(2 * format.words);
    for (int i = 0; i < format.words; i++) {
      ordered.put(
          bytes,
          2 * (address - first + (wordOrder == WordOrder.HIGH_FIRST ? i : format.words - 1 - i)),
          2);
    }
    return switch (format) {
      case INT16 -> ordered.getShort(0);
      case UINT16 -> Short.toUnsignedInt(ordered.getShort(0));
      case INT32 -> ordered.getInt(0);
      case UINT32 -> Integer.toUnsignedLong(ordered.getInt(0));
      case FLOAT32 -> ordered.getFloat(0);
      case INT64 -> ordered.getLong(0);
      case FLOAT64 -> ordered.getDouble(0);
    };
  }
}
