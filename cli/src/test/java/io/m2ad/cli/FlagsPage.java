package io.m2ad.cli;

import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** The manual's list of commands and flags, in Markdown. */
final class FlagsPage {
  static final String COMMAND =
      "mvn test -Dquick -pl cli -am -Dtest='*PageTest' -Dsurefire.failIfNoSpecifiedTests=false"
          + " -Drecord";

  /** The help text is the source, since most defaults are applied after the parsing. */
  private static final Pattern DEFAULT = Pattern.compile(" \\(default: ([^)]+)\\)");

  private static final String HEAD =
      """
      # Commands and their flags

      This page lists every `m2ad` command with its flags, as `--help` gives them. It is generated from the code, so do not
      edit it. This command rewrites it:

      ```sh
      %s
      ```

      Every command also takes `--help` and `--version`. A flag that is shown with `,...` takes several values, with commas
      between them. [Commands](commands.md) explains what the commands print.

      | command | what it does |
      | --- | --- |
      """;

  private static final String READING = "Flags for reading a file";
  private static final String SEE_READING =
      "\nIt also takes the [flags for reading a file](#flags-for-reading-a-file).\n";

  /** Several commands share these, and they are too many to repeat. */
  private static final List<ArgSpec> READING_FLAGS =
      CommandSpec.forAnnotatedObject(new ReadingFlags()).args();

  private FlagsPage() {}

  static List<CommandSpec> commands() {
    return new CommandLine(Main.class)
        .getSubcommands().values().stream().map(CommandLine::getCommandSpec).toList();
  }

  static String text() {
    List<CommandSpec> commands = commands();
    return HEAD.formatted(COMMAND)
        + commands.stream().map(FlagsPage::overview).collect(joining())
        + commands.stream().map(FlagsPage::section).collect(joining())
        + "\n## "
        + READING
        + "\n"
        + table(READING_FLAGS);
  }

  /** Empty if the help text names none. */
  static String statedDefault(ArgSpec flag) {
    Matcher stated = DEFAULT.matcher(String.join(" ", flag.description()));
    return stated.find() ? stated.group(1) : "";
  }

  private static String overview(CommandSpec command) {
    return row(
        "[`%s`](#m2ad-%s)".formatted(command.qualifiedName(), command.name()),
        purpose(command).split("(?<=\\.) ", 2)[0]);
  }

  private static String section(CommandSpec command) {
    boolean reads = names(command.args()).containsAll(names(READING_FLAGS));
    List<ArgSpec> own =
        command.args().stream()
            .filter(flag -> !flag.hidden() && !isHelpOrVersion(flag))
            .filter(flag -> !(reads && names(READING_FLAGS).contains(name(flag))))
            .toList();
    return "\n## "
        + command.qualifiedName()
        + "\n\n"
        + purpose(command)
        + "\n"
        + table(own)
        + (reads ? SEE_READING : "");
  }

  /** Picocli's own help command has its purpose in a header. */
  private static String purpose(CommandSpec command) {
    String[] header = command.usageMessage().header();
    return prose(
        String.join(" ", header.length > 0 ? header : command.usageMessage().description()));
  }

  private static String table(List<ArgSpec> flags) {
    return flags.isEmpty()
        ? ""
        : "\n| flag | default | meaning |\n| --- | --- | --- |\n"
            + flags.stream().map(FlagsPage::line).collect(joining());
  }

  private static String line(ArgSpec flag) {
    String value =
        flag.isOption() && flag.arity().max() > 0
            ? " " + flag.paramLabel() + (flag.splitRegex().isEmpty() ? "" : ",...")
            : "";
    return row(
        "`" + name(flag) + value + "`",
        flag.required() ? "none; it is required" : prose(statedDefault(flag)),
        prose(DEFAULT.matcher(String.join(" ", flag.description())).replaceFirst("")));
  }

  private static boolean isHelpOrVersion(ArgSpec flag) {
    return flag instanceof OptionSpec option && (option.usageHelp() || option.versionHelp());
  }

  private static List<String> names(List<ArgSpec> flags) {
    return flags.stream().map(FlagsPage::name).toList();
  }

  private static String name(ArgSpec flag) {
    return flag instanceof OptionSpec option ? option.longestName() : flag.paramLabel();
  }

  /** Sets as code what a user types, and what Markdown would take for markup. */
  private static String prose(String help) {
    return help.replaceAll("--[a-z][a-z-]*|M2AD_[A-Z_]+\\*?|source <\\(.*\\)|\\*", "`$0`");
  }

  private static String row(String... cells) {
    return Stream.of(cells)
        .map(cell -> cell.replace("|", "\\|"))
        .collect(joining(" | ", "| ", " |\n"));
  }
}
