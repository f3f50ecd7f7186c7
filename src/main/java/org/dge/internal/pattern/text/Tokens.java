package org.dge.internal.pattern.text;

import java.util.Arrays;
import java.util.List;
import org.dge.internal.control.DgeException;
import org.dge.internal.pattern.Limits;
import org.dge.internal.pattern.TextPosition;

/** A pattern's tokens, by index. Past the last one, every token is {@link Kind#END}. */
final class Tokens {
  private static final String DASHES =
      "-\u00AD\u2010\u2011\u2012\u2013\u2014\u2015\uFE58\uFE63\uFF0D";
  private static final String LEFT_HEADS = "<\u27E8\u3008\uFE64\uFF1C";
  private static final String RIGHT_HEADS = ">\u27E9\u3009\uFE65\uFF1E";
  private static final int SHOWN_LENGTH = 40;
  private static final Token END = new Token(Kind.END, 0, 0, ' ', 0);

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
  private Token[] all = new Token[64];
  private int size;

  /** {@code first} is its first character, which settles most questions about it. */
  private static final class Token {
    final Kind kind;
    final int start;
    final int end;
    final char first;
    int closer;

    Token(Kind kind, int start, int end, char first, int index) {
      this.kind = kind;
      this.start = start;
      this.end = end;
      this.first = first;
      this.closer = index;
    }
  }

  Tokens(Source source) {
    this.source = source;
    this.text = source.text;
  }

  void add(Kind kind, int start, int end) {
    if (size == all.length) {
      all = Arrays.copyOf(all, 2 * size);
    }
    all[size] = new Token(kind, start, end, start < end ? text.charAt(start) : ' ', size);
    size++;
  }

  void pair(int opener, int closer) {
    all[opener].closer = closer;
  }

  int size() {
    return size;
  }

  Kind kind(int token) {
    return at(token).kind;
  }

  char first(int token) {
    return at(token).first;
  }

  private Token at(int token) {
    return token >= 0 && token < size ? all[token] : END;
  }

  /**
   * The token that closes a bracket, a CASE or an interpolated string. For any other token, the
   * token itself.
   */
  int closer(int token) {
    return token < size() ? all[token].closer : token;
  }

  /** The next token outside whatever this one opens. */
  int after(int token) {
    return closer(token) + 1;
  }

  String text(int token) {
    return text.substring(at(token).start, at(token).end);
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
    return token > 0 && token < size() && all[token].start == all[token - 1].end;
  }

  /** Whether the token is this symbol, or this keyword in any letter case. */
  boolean is(int token, String wanted) {
    Token own = at(token);
    if (own.end - own.start != wanted.length() || own.kind == Kind.TEMPLATE) {
      return false;
    }
    return (own.kind == Kind.SYMBOL && wanted.length() == 1)
        ? own.first == wanted.charAt(0)
        : text.regionMatches(true, own.start, wanted, 0, wanted.length());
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
    Token own = at(token);
    return own.kind == Kind.SYMBOL
        && own.end - own.start == 1
        && characters.indexOf(own.first) >= 0;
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
    return source.position(token < size ? all[token].start : text.stripTrailing().length());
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
