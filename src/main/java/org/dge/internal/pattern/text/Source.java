package org.dge.internal.pattern.text;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.HexFormat;
import org.dge.internal.pattern.Limits;
import org.dge.internal.pattern.TextPosition;

/** A pattern's text with its Unicode escapes decoded, which Cypher does before anything else. */
final class Source {
  private static final int ESCAPE_LENGTH = 6;

  final String text;
  private final String original;

  /** Where in {@link #text} the decoded characters stand. */
  private final IntArrayList decoded = new IntArrayList(0);

  Source(String original) {
    Limits.check(original.length(), Limits.CHARACTERS, "characters");
    this.original = original;
    this.text = original.contains("\\u") ? decode() : original;
  }

  TextPosition position(int offset) {
    int escapesBefore = 0;
    while (escapesBefore < decoded.size() && decoded.getInt(escapesBefore) < offset) {
      escapesBefore++;
    }
    return new TextPosition(original, offset + escapesBefore * (ESCAPE_LENGTH - 1));
  }

  private String decode() {
    StringBuilder out = new StringBuilder(original.length());
    int at = 0;
    while (at < original.length()) {
      if (original.startsWith("\\\\", at)) {
        out.append("\\\\");
        at += 2;
      } else if (original.startsWith("\\u", at)) {
        decoded.add(out.length());
        out.append(escapedAt(at));
        at += ESCAPE_LENGTH;
      } else {
        out.append(original.charAt(at++));
      }
    }
    return out.toString();
  }

  private char escapedAt(int at) {
    try {
      return (char) HexFormat.fromHexDigits(original, at + 2, at + ESCAPE_LENGTH);
    } catch (IndexOutOfBoundsException | IllegalArgumentException malformed) {
      throw new TextPosition(original, at)
          .error(
              "A Unicode escape needs four hexadecimal digits. Write a backslash itself as two.");
    }
  }
}
