package org.dge.internal.pattern.text;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.List;
import org.dge.internal.control.DgeException;
import org.dge.internal.pattern.CypherText;
import org.dge.internal.pattern.Limits;
import org.dge.internal.pattern.TextPosition;

/** A pattern's tokens, by index. Past the last one, every token is {@link Kind#END}. */
final class Tokens {
  private static final String DASHES =
      "-\u00AD\u2010\u2011\u2012\u2013\u2014\u2015\uFE58\uFE63\uFF0D";
  private static final String LEFT_HEADS = "<\u27E8\u3008\uFE64\uFF1C";
  private static final String RIGHT_HEADS = ">\u27E9\u3009\uFE65\uFF1E";
  private static final int SHOWN_LENGTH = 40;

  enum Kind {
    WORD,
    QUOTED_NAME,
    STRING,
    /** The text of an interpolated string, up to its next expression or its end. */
    TEMPLATE,
    NUMBER,
    SYMBOL,
    END
  }

  private final Source source;
  private final String text;
  private final List<Kind> kinds = new ArrayList<>();
  private final IntArrayList starts = new IntArrayList();
  private final IntArrayList ends = new IntArrayList();
  private final IntArrayList closers = new IntArrayList();

  Tokens(Source source) {
    this.source = source;
    this.text = source.text;
  }

  void add(Kind kind, int start, int end) {
    closers.add(kinds.size());
    kinds.add(kind);
    starts.add(start);
    ends.add(end);
  }

  void pair(int opener, int closer) {
    closers.set(opener, closer);
  }

  int size() {
    return kinds.size();
  }

  Kind kind(int token) {
    return token >= 0 && token < size() ? kinds.get(token) : Kind.END;
  }

  /**
   * The token that closes a bracket, a CASE or an interpolated string. For any other token, the
   * token itself.
   */
  int closer(int token) {
    return token < size() ? closers.getInt(token) : token;
  }

  /** The next token outside whatever this one opens. */
  int after(int token) {
    return closer(token) + 1;
  }

  String text(int token) {
    return kind(token) == Kind.END ? "" : text.substring(starts.getInt(token), ends.getInt(token));
  }

  /** The text of the tokens in {@code [from, to)}, with all between them, as Cypher must get it. */
  String slice(int from, int to) {
    return from >= to
        ? ""
        : CypherText.verbatim(text.substring(starts.getInt(from), ends.getInt(to - 1)));
  }

  /**
   * Whether the token is a name that could be a variable's or a keyword, and is not a property's, a
   * label's or a key's.
   */
  boolean isFreeName(int token) {
    return isName(token) && !isOneOf(token - 1, ".:$");
  }

  /**
   * The first of these symbols or keywords in {@code [from, to)} outside brackets, or {@code to}.
   */
  int find(int from, int to, String... wanted) {
    int token = from;
    while (token < to
        && !(isAny(token, List.of(wanted))
            && (kind(token) != Kind.WORD || !isOneOf(token - 1, ".:$")))) {
      token = after(token);
    }
    return Math.min(token, to);
  }

  boolean touchesPrevious(int token) {
    return token > 0 && token < size() && starts.getInt(token) == ends.getInt(token - 1);
  }

  /** Whether the token is this symbol, or this keyword in any letter case. */
  boolean is(int token, String wanted) {
    return kind(token) != Kind.END
        && kind(token) != Kind.TEMPLATE
        && ends.getInt(token) - starts.getInt(token) == wanted.length()
        && text.regionMatches(true, starts.getInt(token), wanted, 0, wanted.length());
  }

  boolean isAny(int token, List<String> wanted) {
    for (String one : wanted) {
      if (is(token, one)) {
        return true;
      }
    }
    return false;
  }

  /** Whether the token is a symbol of one character, and among these. */
  boolean isOneOf(int token, String characters) {
    return kind(token) == Kind.SYMBOL
        && ends.getInt(token) - starts.getInt(token) == 1
        && characters.indexOf(text.charAt(starts.getInt(token))) >= 0;
  }

  boolean isDash(int token) {
    return isOneOf(token, DASHES);
  }

  boolean isLeftHead(int token) {
    return isOneOf(token, LEFT_HEADS);
  }

  boolean isRightHead(int token) {
    return isOneOf(token, RIGHT_HEADS);
  }

  boolean isName(int token) {
    return kind(token) == Kind.WORD || kind(token) == Kind.QUOTED_NAME;
  }

  String name(int token) {
    String raw = text(token);
    return kind(token) == Kind.QUOTED_NAME
        ? raw.substring(1, raw.length() - 1).replace("``", "`")
        : raw;
  }

  /** Whether a word here would follow an operand, and so be a keyword and not a name. */
  boolean followsOperand(int token) {
    int previous = token - 1;
    if (kind(previous) == Kind.WORD) {
      return isOneOf(previous - 1, ".:$") || !isAny(previous, Lexer.WORDS_BEFORE_OPERAND);
    }
    return kind(previous) != Kind.END
        && (kind(previous) != Kind.SYMBOL
            || isOneOf(previous, ")]}")
            || (is(previous, "%") && isOneOf(previous - 1, ":&|!")));
  }

  TextPosition position(int token) {
    return source.position(token < size() ? starts.getInt(token) : text.stripTrailing().length());
  }

  DgeException error(int token, String problem) {
    return position(token).error(problem);
  }

  DgeException tooDeep(int token) {
    return error(
        token, "The nesting is over the limit of " + Limits.OPERATOR_DEPTH + " operators.");
  }

  DgeException expected(int token, String wanted) {
    String found = text(token);
    String shown = found.length() > SHOWN_LENGTH ? found.substring(0, SHOWN_LENGTH) + "..." : found;
    return error(
        token,
        "Expected "
            + wanted
            + " but found "
            + (found.isEmpty() ? "the end" : "'" + shown + "'")
            + ".");
  }
}
