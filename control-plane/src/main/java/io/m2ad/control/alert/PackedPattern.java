package io.m2ad.control.alert;

import io.m2ad.control.asset.SignalNames;
import io.m2ad.core.io.BinaryReader;
import io.m2ad.core.io.BinaryWriter;
import io.m2ad.lifecycle.recognition.FaultPattern;
import io.m2ad.lifecycle.recognition.FaultPattern.Stage;
import io.m2ad.lifecycle.recognition.FaultPattern.Sums;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;

/** A fault's pattern as it is stored. It names signals by number, and so follows their renames. */
final class PackedPattern {
  private PackedPattern() {}

  static byte[] pack(FaultPattern pattern, SignalNames names) {
    return new BinaryWriter()
        .putList(
            pattern.stages(),
            (stage, out) -> {
              out.putInstant(stage.last()).putInt(stage.rows()).putInt(stage.sensors().size());
              stage
                  .sensors()
                  .forEach(
                      (signal, sums) ->
                          out.putInt(names.numberOf(signal))
                              .putInt(sums.count())
                              .putDouble(sums.sum())
                              .putDouble(sums.squares()));
            })
        .toBytes();
  }

  static FaultPattern unpack(byte[] packed, SignalNames names) {
    return new FaultPattern(new BinaryReader(packed).getList(in -> stage(in, names)));
  }

  private static Stage stage(BinaryReader in, SignalNames names) {
    Instant last = in.getInstant();
    int rows = in.getInt();
    Map<String, Sums> sensors = new HashMap<>();
    for (int left = in.getInt(); left > 0; left--) {
      sensors.merge(
          names.nameOf(in.getInt()),
          new Sums(in.getInt(), in.getDouble(), in.getDouble()),
          Sums::plus);
    }
    sensors.remove(SignalNames.GONE);
    return new Stage(last, rows, sensors);
  }
}
