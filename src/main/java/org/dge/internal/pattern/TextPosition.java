package org.dge.internal.pattern;

import org.dge.internal.control.DgeException;
import org.jspecify.annotations.Nullable;

/** A place in a pattern's text. */
public record TextPosition(String text, int offset) {
  private static final int CONTEXT = 40;

  public DgeException error(String problem) {
    return error(problem, null);
  }

  /** An error that gives the line and column, and shows the spot. */
  public DgeException error(String problem, @Nullable Throwable original) {
    int line = 1;
    int lineStart = text.startsWith("\uFEFF") && offset > 0 ? 1 : 0;
    for (int at = 0; at < offset; at++) {
      if (text.charAt(at) == '\n' || (text.charAt(at) == '\r' && !text.startsWith("\n", at + 1))) {
        line++;
        lineStart = at + 1;
      }
    }
    int from = Math.max(lineStart, offset - CONTEXT);
    int to = offset;
    while (to < Math.min(text.length(), offset + CONTEXT)
        && text.charAt(to) != '\n'
        && text.charAt(to) != '\r') {
      to++;
    }
    int column = text.codePointCount(lineStart, offset) + 1;
    String shown = text.substring(from, to).replace('\t', ' ');
    String pointer = " ".repeat(text.codePointCount(from, offset)) + "^";
    return new DgeException(
        problem
            + " (line "
            + line
            + ", column "
            + column
            + " of the pattern)\n"
            + shown
            + "\n"
            + pointer,
        original);
  }
}
