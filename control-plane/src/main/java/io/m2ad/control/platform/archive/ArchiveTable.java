package io.m2ad.control.platform.archive;

import static io.m2ad.core.BadInputException.quote;

import io.m2ad.core.BadInputException;
import io.m2ad.core.table.TypedColumn;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * A table of the database as an archive has it. The feature that owns the table describes it.
 *
 * @param name in the archive
 * @param stored in the database
 * @param rows the condition that finds one owner's rows, with a mark for that owner
 * @param order empty for a small table that is sorted by its cells, as databases sort text
 *     differently
 * @param outward changes a line before it is exported
 * @param inward changes a line before it is stored, and adds the columns that follow from it
 */
public record ArchiveTable(
    String name,
    String stored,
    String rows,
    String order,
    List<ArchiveColumn> columns,
    BiConsumer<StoredLine, Owner> outward,
    BiConsumer<StoredLine, Arrival> inward) {
  private static final String OF_AN_ASSET = "asset_id = ?";

  public static ArchiveTable of(String table, String order, ArchiveColumn... columns) {
    return new ArchiveTable(
        table,
        table,
        OF_AN_ASSET,
        order,
        List.of(columns),
        (line, owner) -> {},
        (line, arrival) -> {});
  }

  public ArchiveTable named(String inArchive) {
    return new ArchiveTable(inArchive, stored, rows, order, columns, outward, inward);
  }

  public ArchiveTable where(String condition) {
    return new ArchiveTable(name, stored, condition, order, columns, outward, inward);
  }

  public ArchiveTable onExport(BiConsumer<StoredLine, Owner> step) {
    return new ArchiveTable(name, stored, rows, order, columns, outward.andThen(step), inward);
  }

  public ArchiveTable onImport(BiConsumer<StoredLine, Arrival> step) {
    return new ArchiveTable(name, stored, rows, order, columns, outward, inward.andThen(step));
  }

  /**
   * For a table that others refer to, by the key that is its {@link #order}. Keys are one
   * database's own, so the archive counts each asset's lines from 1 in a first column of this name.
   */
  public ArchiveTable numbered(String column) {
    List<ArchiveColumn> all = new ArrayList<>(columns);
    all.add(0, ArchiveColumn.whole(order).named(column));
    return new ArchiveTable(name, stored, rows, order, List.copyOf(all), outward, inward)
        .onExport((line, owner) -> line.put(order, owner.numberOf(this, line.whole(order))))
        .onImport(
            (line, arrival) -> {
              long found = line.take(order);
              if (found != arrival.line()) {
                throw new BadInputException(
                    "column %s: expected %d and found %d; each asset's lines count from 1, without gaps"
                        .formatted(quote(column), arrival.line(), found));
              }
            });
  }

  /** A column holds a key of a {@link #numbered} table, which is imported before this one. */
  public ArchiveTable referring(String column, ArchiveTable other) {
    return onExport(
            (line, owner) -> {
              if (line.get(column) != null) {
                line.put(column, owner.numberOf(other, line.whole(column)));
              }
            })
        .onImport(
            (line, arrival) -> {
              if (line.get(column) != null) {
                line.put(column, arrival.owner().keyOf(other, line.whole(column)));
              }
            });
  }

  /** False for one that belongs to an asset by way of another table. */
  public boolean hasAssetColumn() {
    return rows.startsWith(OF_AN_ASSET);
  }

  public List<TypedColumn> typed() {
    return columns.stream().map(ArchiveColumn::typed).toList();
  }

  public @Nullable Object[] cellsOf(StoredLine line) {
    @Nullable Object[] cells = new Object[columns.size()];
    for (int i = 0; i < cells.length; i++) {
      cells[i] = columns.get(i).cellOf(line.get(columns.get(i).stored()));
    }
    return cells;
  }

  /** Refuses cells that do not fit. This table's begin at {@code first}. */
  public StoredLine lineOf(@Nullable Object[] cells, int first) {
    StoredLine line = new StoredLine();
    for (int i = 0; i < columns.size(); i++) {
      ArchiveColumn column = columns.get(i);
      if (column.imported()) {
        line.put(column.stored(), column.valueOf(cells[first + i]));
      }
    }
    return line;
  }
}
