package org.dge.internal.store;

import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A query's text as Cypher gets it, with the options that dge has added. Those stand on a line of
 * their own, so that an error can be told in terms of the text as it was written.
 */
final class Statement {
  /** One option before the query, or the space or a comment between two. */
  private static final Pattern OPTION =
      Pattern.compile(
          "(?is)[\\s\\h]++|//[^\\r\\n]*+|/\\*.*?\\*/|(?<mode>EXPLAIN|PROFILE)\\b|CYPHER\\b"
              + "|(?<version>\\d[\\d.]*+)|\\w++\\s*+=\\s*+\\w++");

  private static final Pattern POSITION =
      Pattern.compile(
          "\\(line (\\d+), column (\\d+) \\(offset: (\\d+)\\)\\)(?:\\R\".*\"\\R *\\^)?");

  private final String written;
  private final String added;
  private final String text;
  private final Preamble preamble;

  /**
   * {@code version} is the option for the caller's version of Cypher. The query's own comes first.
   */
  Statement(String written, String version, boolean explains) {
    StringBuilder body = new StringBuilder(written);
    boolean hasMode = false;
    String ownVersion = null;
    int length = 0;
    boolean asksForPlan = false;
    for (Matcher option = OPTION.matcher(written);
        option.lookingAt();
        option.region(option.end(), written.length())) {
      ownVersion = option.group("version") == null ? ownVersion : option.group("version");
      asksForPlan |= "EXPLAIN".equalsIgnoreCase(option.group("mode"));
      length = option.end();
      if (explains && option.group("mode") != null) {
        hasMode = true;
        body.replace(option.start(), option.end(), "EXPLAIN");
      }
    }
    String usual = version.isEmpty() ? "5" : version.replaceAll("\\D", "");
    this.preamble = new Preamble(length, ownVersion == null ? usual : ownVersion, asksForPlan);
    String options = (ownVersion != null ? "" : version) + (explains && !hasMode ? "EXPLAIN " : "");
    this.written = written;
    this.added = options.isEmpty() ? "" : options + "\n";
    this.text = added + body;
  }

  Preamble preamble() {
    return preamble;
  }

  String text() {
    return text;
  }

  /** Cypher's message, with its positions and its quotations those of the written text. */
  String restate(String message) {
    return POSITION
        .matcher(message)
        .replaceAll(position -> Matcher.quoteReplacement(restate(position)));
  }

  private String restate(MatchResult position) {
    int line = Integer.parseInt(position.group(1)) - (added.isEmpty() ? 0 : 1);
    int column = line < 1 ? 1 : Integer.parseInt(position.group(2));
    int offset = Math.max(0, Integer.parseInt(position.group(3)) - added.length());
    return "(line "
        + Math.max(1, line)
        + ", column "
        + column
        + " (offset: "
        + offset
        + "))\n\""
        + written.lines().skip(Math.max(0, line - 1)).findFirst().orElse("")
        + "\"\n"
        + " ".repeat(column)
        + "^";
  }
}
