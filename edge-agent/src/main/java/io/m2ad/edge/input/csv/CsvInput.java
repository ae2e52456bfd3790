package io.m2ad.edge.input.csv;

import io.m2ad.core.BadInputException;
import io.m2ad.core.io.BinaryReader;
import io.m2ad.core.io.BinaryWriter;
import io.m2ad.core.io.UserText;
import io.m2ad.core.series.Row;
import io.m2ad.core.table.CsvLayout;
import io.m2ad.edge.input.Complaints;
import io.m2ad.edge.input.Input;
import java.io.IOException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** Follows a CSV file. A bad line or cell is reported and left out, and the rest goes on. */
final class CsvInput implements Input {
  private static final int POSITION_VERSION = 1;

  private final CsvSettings settings;
  private final Complaints complaints = new Complaints(LoggerFactory.getLogger(CsvInput.class));
  private FollowedFile file;
  private @Nullable String header;
  private @Nullable CsvLayout layout;

  CsvInput(CsvSettings settings, byte[] position) {
    this.settings = settings;
    this.file = new FollowedFile(settings.path());
    if (position.length > 0) {
      BinaryReader in = new BinaryReader(position);
      in.expectVersion(POSITION_VERSION, "the position in " + settings.path());
      file.restore(in);
      header = in.getNullable(BinaryReader::getString);
    }
  }

  @Override
  public boolean poll(Consumer<Row> readings) throws IOException {
    try {
      return file.read(new Lines(readings));
    } catch (IOException e) {
      throw new IOException(BadInputException.ofFile(settings.path(), e).getMessage(), e);
    } catch (BadInputException badHeader) {
      // Nothing is passed over: the file is read from its start once its header is mended.
      file = new FollowedFile(settings.path());
      header = null;
      throw new IOException(badHeader.getMessage(), badHeader);
    }
  }

  @Override
  public byte[] position() {
    BinaryWriter out = new BinaryWriter().putInt(POSITION_VERSION);
    file.save(out);
    return out.putNullable(header, (text, o) -> o.putString(text)).toBytes();
  }

  private CsvLayout layoutOf(String text, long line) {
    if (UserText.isGarbled(text)) {
      throw new BadInputException(settings.path() + ": the header is not UTF-8 text");
    }
    CsvLayout read =
        new CsvLayout(settings.path().toString(), text, line, settings.zone(), settings.ignore());
    settings.signals().keySet().stream()
        .filter(column -> !read.signals().contains(column))
        .forEach(
            column ->
                complaints.add(
                    "%s has no column %s"
                        .formatted(settings.path(), BadInputException.quote(column))));
    return read;
  }

  private final class Lines implements FollowedFile.Listener {
    private final Consumer<Row> readings;

    Lines(Consumer<Row> readings) {
      this.readings = readings;
    }

    @Override
    public void line(String text, long number) {
      if (text.isBlank() || text.equals(header)) {
        return;
      }
      if (header == null) {
        layout = layoutOf(text, number);
        header = text;
        return;
      }
      if (layout == null) {
        layout = layoutOf(header, 1);
      }
      try {
        layout
            .parse(text, number, bad -> complaints.add(bad.getMessage() + "; the cell is left out"))
            .ifPresent(row -> readings.accept(row.renamed(settings.signals())));
      } catch (BadInputException e) {
        complaints.add(e.getMessage() + "; the line is left out");
      }
    }

    @Override
    public void overlongLine(long number) {
      complaints.add(
          "%s, line %d: it is longer than 1 MiB; the line is left out"
              .formatted(settings.path(), number));
    }

    @Override
    public void unfinishedLine(long number) {
      complaints.add(
          "%s, line %d: it has no line end, and is read when it gets one"
              .formatted(settings.path(), number));
    }

    @Override
    public void restarted() {
      complaints.add(settings.path() + " was replaced or cut short, and is read from its start");
      header = null;
      layout = null;
    }
  }
}
