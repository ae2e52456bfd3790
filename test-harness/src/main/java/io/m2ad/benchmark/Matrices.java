package io.m2ad.benchmark;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.m2ad.core.BadInputException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.GZIPInputStream;

/** Reads the sets' gzipped matrices, as {@code [row][column]}. */
final class Matrices {
  private static final int NUMPY_PREAMBLE = 10;
  private static final Pattern NUMPY_HEADER =
      Pattern.compile("'descr': '<f8', 'fortran_order': False, 'shape': \\((\\d+), (\\d+)\\)");

  private Matrices() {}

  /** Comma-separated numbers with no header. */
  static double[][] text(Path file) throws IOException {
    return new String(unzipped(file), UTF_8)
        .lines()
        .filter(line -> !line.isBlank())
        .map(line -> Arrays.stream(line.split(",", -1)).mapToDouble(Double::parseDouble).toArray())
        .toArray(double[][]::new);
  }

  /** NumPy's format 1, for a matrix of doubles stored row by row. */
  static double[][] numpy(Path file) throws IOException {
    ByteBuffer bytes = ByteBuffer.wrap(unzipped(file)).order(ByteOrder.LITTLE_ENDIAN);
    int length = Short.toUnsignedInt(bytes.getShort(NUMPY_PREAMBLE - 2));
    Matcher header = NUMPY_HEADER.matcher(new String(bytes.array(), NUMPY_PREAMBLE, length, UTF_8));
    if (!header.find()) {
      throw new BadInputException(file + ": not a NumPy matrix of float64 in row order");
    }
    bytes.position(NUMPY_PREAMBLE + length);
    double[][] matrix =
        new double[Integer.parseInt(header.group(1))][Integer.parseInt(header.group(2))];
    for (double[] row : matrix) {
      Arrays.setAll(row, k -> bytes.getDouble());
    }
    return matrix;
  }

  private static byte[] unzipped(Path file) throws IOException {
    try (InputStream in = new GZIPInputStream(Files.newInputStream(file))) {
      return in.readAllBytes();
    }
  }
}
