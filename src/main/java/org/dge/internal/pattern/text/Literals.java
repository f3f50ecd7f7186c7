package org.dge.internal.pattern.text;

import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.neo4j.values.storable.Value;
import org.neo4j.values.storable.Values;

/** Reads the everyday forms of literals. For the rest it gives null, and Cypher reads them. */
final class Literals {
  private static final Pattern INTEGER = Pattern.compile("-?(0|[1-9][0-9]*)");
  private static final Pattern FLOAT =
      Pattern.compile("-?(0|[1-9][0-9]*)?(\\.[0-9]+)?([eE][+-]?[0-9]+)?");
  private static final String ESCAPES = "tbnrf'\"\\";
  private static final String ESCAPED = "\t\b\n\r\f'\"\\";

  private Literals() {}

  static @Nullable Value number(String text) {
    try {
      if (INTEGER.matcher(text).matches()) {
        return Values.longValue(Long.parseLong(text));
      }
      double value = FLOAT.matcher(text).matches() ? Double.parseDouble(text) : Double.NaN;
      return Double.isFinite(value) ? Values.doubleValue(value) : null;
    } catch (NumberFormatException tooLarge) {
      return null;
    }
  }

  static @Nullable Value string(String quoted) {
    StringBuilder value = new StringBuilder();
    int at = 1;
    while (at < quoted.length() - 1) {
      char next = quoted.charAt(at++);
      if (next == '\\') {
        int escape = ESCAPES.indexOf(quoted.charAt(at++));
        if (escape < 0) {
          return null;
        }
        next = ESCAPED.charAt(escape);
      }
      value.append(next);
    }
    return text(value.toString());
  }

  /** In UTF-8, as Cypher's own literals are. Two such texts are ordered by code point. */
  static Value text(String text) {
    return Values.ut8fOrNoValue(text);
  }

  static @Nullable Value word(String word) {
    return switch (word.toLowerCase(Locale.ROOT)) {
      case "true" -> Values.TRUE;
      case "false" -> Values.FALSE;
      case "null" -> Values.NO_VALUE;
      case "nan" -> Values.doubleValue(Double.NaN);
      case "inf", "infinity" -> Values.doubleValue(Double.POSITIVE_INFINITY);
      default -> null;
    };
  }
}
