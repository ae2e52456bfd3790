package io.m2ad.benchmark;

import java.io.IOException;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The benchmark's tables on labelled public data. */
record PublicSets(Evaluation evaluation, List<String> sets, List<Long> seeds, PrintWriter out) {
  /** The sets that the default is held to, and that it runs on with three seeds. */
  private static final List<String> MAIN = List.of("SMD", "ASD", "MSL", "SMAP");

  /**
   * The channels with the shortest histories, as the published training takes hours on a server.
   */
  static final List<String> PAPER_ASSETS = List.of("C-2", "T-8", "A-5", "A-6", "D-12");

  /** Every third asset of a set, in name order, was kept out of the first choice of settings. */
  private static final int CONFIRMING = 3;

  /** Every metric, for the named methods. */
  void accuracy(List<? extends Method> methods) throws IOException {
    out.println(ResultTable.head());
    for (String set : sets) {
      evaluation
          .pooled(set, evaluation.assets(set), methods, method -> seedsOf(set, method))
          .forEach((method, tally) -> out.println(ResultTable.line(set, method.title(), tally)));
    }
  }

  /** The default on the assets that chose its settings, and on the others. */
  void confirmation() throws IOException {
    out.println(Markdown.head(Stream.concat(Stream.of("assets"), mainSets().stream())));
    for (boolean confirming : List.of(false, true)) {
      List<String> cells = new ArrayList<>(List.of(confirming ? "confirming" : "choosing"));
      for (String set : mainSets()) {
        List<String> all = evaluation.assets(set);
        List<String> part =
            IntStream.range(0, all.size())
                .filter(i -> (i % CONFIRMING == CONFIRMING - 1) == confirming)
                .mapToObj(all::get)
                .toList();
        cells.add(
            ResultTable.brief(
                evaluation
                    .pooled(set, part, List.of(Variant.DEFAULT), method -> seedsOf(set, method))
                    .getOrDefault(Variant.DEFAULT, Tally.empty())));
      }
      out.println(Markdown.line(cells.stream()));
    }
  }

  void ablations() throws IOException {
    List<Variant> variants =
        Stream.concat(Stream.of(Variant.DEFAULT), Variant.ABLATIONS.stream()).toList();
    List<Map<Method, Tally>> columns = new ArrayList<>();
    for (String set : mainSets()) {
      columns.add(
          evaluation.pooled(set, evaluation.assets(set), variants, method -> oneSeedUnlessGiven()));
    }
    out.println(Markdown.head(Stream.concat(Stream.of("variant"), mainSets().stream())));
    for (Variant variant : variants) {
      out.println(
          Markdown.line(
              Stream.concat(
                  Stream.of(variant.title()),
                  columns.stream()
                      .map(
                          column ->
                              ResultTable.brief(column.getOrDefault(variant, Tally.empty()))))));
    }
  }

  /** The published method beside the default, on those of the named assets that the sets have. */
  void paper(List<String> assets) throws IOException {
    out.println(ResultTable.head());
    for (String set : sets) {
      List<String> named = evaluation.assets(set).stream().filter(assets::contains).toList();
      evaluation
          .pooled(
              set, named, List.of(Variant.PAPER, Variant.DEFAULT), method -> oneSeedUnlessGiven())
          .forEach(
              (method, tally) ->
                  out.println(
                      ResultTable.line(
                          set + " " + String.join(", ", named), method.title(), tally)));
    }
  }

  private List<String> mainSets() {
    return sets.stream().filter(MAIN::contains).toList();
  }

  private List<Long> seedsOf(String set, Method method) {
    return seeds.isEmpty() && method.equals(Variant.DEFAULT) && MAIN.contains(set)
        ? List.of(1L, 2L, 3L)
        : oneSeedUnlessGiven();
  }

  private List<Long> oneSeedUnlessGiven() {
    return seeds.isEmpty() ? List.of(1L) : seeds;
  }
}
