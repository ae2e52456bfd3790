package io.m2ad.lifecycle.retraining;

import io.m2ad.core.series.Row;
import io.m2ad.core.series.Series;
import io.m2ad.lifecycle.dropout.Habits;
import io.m2ad.training.BorrowingTrainer;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.UnaryOperator;

/**
 * A sibling from which a new machine borrows.
 *
 * @param healthy the rows that its own model has learnt
 * @param ownName gives the new machine's name for each of its signals
 */
public record Lender(String name, Series healthy, Habits habits, UnaryOperator<String> ownName) {
  BorrowingTrainer.Sibling asSibling() {
    return new BorrowingTrainer.Sibling(
        name,
        new Series(
            healthy.interval(),
            healthy.rows().stream()
                .map(row -> new Row(row.time(), renamed(row.numbers()), renamed(row.texts())))
                .toList()));
  }

  private <T> Map<String, T> renamed(Map<String, T> values) {
    Map<String, T> renamed = new LinkedHashMap<>();
    values.forEach((signal, value) -> renamed.put(ownName.apply(signal), value));
    return renamed;
  }
}
