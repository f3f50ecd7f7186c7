package org.dge.internal.pattern.text;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.List;
import org.dge.internal.pattern.Limits;
import org.dge.internal.pattern.text.Tokens.Kind;

/** Cuts text into Cypher's tokens, and pairs the brackets. */
final class Lexer {
  static final List<String> WORDS_BEFORE_OPERAND =
      List.of(
          "AND",
          "OR",
          "XOR",
          "NOT",
          "IN",
          "IS",
          "WITH",
          "CONTAINS",
          "WHERE",
          "CASE",
          "WHEN",
          "THEN",
          "ELSE");

  static final List<String> SUBQUERIES = List.of("EXISTS", "COUNT", "COLLECT");
  private static final List<String> PAIRS = List.of("<>", "<=", ">=", "=~", "!=", "..", "::", "||");
  private static final String NEVER_PAIRED = "()-,[]";
  private static final String OPENERS = "([{";
  private static final String CLOSERS = ")]}";
  private static final String CURLY_QUOTES =
      "\u2018\u2019\u201A\u201B\u201C\u201D\u201E\u201F\u00AB\u00BB";
  private static final String INVISIBLE_SPACES = "\uFEFF\u200B\u2060\u180E\u0085\u200E\u200F";

  private final Source source;
  private final String text;
  private final Tokens tokens;
  private int at;

  private Lexer(Source source) {
    this.source = source;
    this.text = source.text;
    this.tokens = new Tokens(source);
  }

  static Tokens read(String text) {
    Lexer lexer = new Lexer(new Source(text));
    while (lexer.skipBlanks()) {
      lexer.addToken(0);
    }
    lexer.pairBrackets();
    return lexer.tokens;
  }

  private void addToken(int nesting) {
    int start = at;
    if (Character.toUpperCase(text.charAt(at)) == 'S'
        && (text.startsWith("'", at + 1) || text.startsWith("\"", at + 1))) {
      addTemplate(nesting + 1);
    } else {
      tokens.add(readToken(), start, at);
    }
  }

  /** Adds an interpolated string: its pieces of text, with the tokens in braces between them. */
  private void addTemplate(int nesting) {
    Limits.check(nesting, Limits.NESTING, "levels of nesting");
    int opening = at;
    int first = tokens.size();
    char quote = text.charAt(at + 1);
    int start = at;
    for (at += 2; at < text.length(); ) {
      char next = text.charAt(at);
      if (next == quote) {
        tokens.add(Kind.TEMPLATE, start, ++at);
        tokens.pair(first, tokens.size() - 1);
        return;
      } else if (next == '{') {
        tokens.add(Kind.TEMPLATE, start, at);
        for (int open = 0;
            (open > 0 || tokens.kind(tokens.size() - 1) == Kind.TEMPLATE) && skipBlanks(); ) {
          addToken(nesting);
          open +=
              tokens.is(tokens.size() - 1, "{") ? 1 : tokens.is(tokens.size() - 1, "}") ? -1 : 0;
        }
        start = at;
      } else {
        at += next == '\\' ? 2 : 1;
      }
    }
    throw source.position(opening).error("This " + quote + " is never closed.");
  }

  /** Returns whether a token follows. */
  private boolean skipBlanks() {
    while (at < text.length()) {
      char next = text.charAt(at);
      if (next > ' ' && next <= '~' && next != '/') {
        return true;
      } else if (Character.isWhitespace(next)
          || Character.isSpaceChar(next)
          || INVISIBLE_SPACES.indexOf(next) >= 0) {
        at++;
      } else if (text.startsWith("//", at)) {
        while (at < text.length() && text.charAt(at) != '\n' && text.charAt(at) != '\r') {
          at++;
        }
      } else if (text.startsWith("/*", at)) {
        int end = text.indexOf("*/", at + 2);
        if (end < 0) {
          throw source.position(at).error("This comment is never closed. End it with */.");
        }
        at = end + 2;
      } else {
        return true;
      }
    }
    return false;
  }

  private Kind readToken() {
    int first = text.codePointAt(at);
    if (NEVER_PAIRED.indexOf(first) >= 0) {
      at++;
      return Kind.SYMBOL;
    }
    if (first == '`' || first == '\'' || first == '"') {
      readQuoted((char) first);
      return first == '`' ? Kind.QUOTED_NAME : Kind.STRING;
    }
    if (isDigit(at) || (first == '.' && isDigit(at + 1))) {
      readNumber();
      return Kind.NUMBER;
    }
    if (Character.isUnicodeIdentifierStart(first)
        || Character.getType(first) == Character.CONNECTOR_PUNCTUATION) {
      readWord();
      return Kind.WORD;
    }
    if (CURLY_QUOTES.indexOf(first) >= 0) {
      throw source
          .position(at)
          .error("This is a curly quote. Retype it as a straight one, ' or \".");
    }
    boolean mayPair = "<>=!.:|".indexOf(first) >= 0 && at + 2 <= text.length();
    at += mayPair && PAIRS.contains(text.substring(at, at + 2)) ? 2 : Character.charCount(first);
    return Kind.SYMBOL;
  }

  private void readQuoted(char quote) {
    int start = at++;
    while (at < text.length()) {
      char next = text.charAt(at++);
      if (quote == '`' ? next == '`' && text.startsWith("`", at) : next == '\\') {
        at++;
      } else if (next == quote) {
        return;
      }
    }
    boolean curly =
        text.chars().skip(start).anyMatch(character -> CURLY_QUOTES.indexOf(character) >= 0);
    throw source
        .position(start)
        .error(
            "This "
                + quote
                + " is never closed."
                + (curly ? " A curly quote does not close it." : ""));
  }

  private void readNumber() {
    readWord();
    if (text.startsWith(".", at) && isDigit(at + 1)) {
      at++;
      readWord();
    }
    boolean exponent = Character.toLowerCase(text.charAt(at - 1)) == 'e' && !isHexadecimal();
    if (exponent && (text.startsWith("-", at) || text.startsWith("+", at)) && isDigit(at + 1)) {
      at++;
      readWord();
    }
  }

  private boolean isHexadecimal() {
    int start = at;
    while (start > 0 && Character.isLetterOrDigit(text.charAt(start - 1))) {
      start--;
    }
    return text.regionMatches(true, start, "0x", 0, 2);
  }

  private void readWord() {
    while (at < text.length()) {
      int next = text.codePointAt(at);
      boolean part =
          Character.isUnicodeIdentifierPart(next)
              || Character.getType(next) == Character.CURRENCY_SYMBOL;
      if (!part || Character.isIdentifierIgnorable(next)) {
        return;
      }
      at += Character.charCount(next);
    }
  }

  private boolean isDigit(int index) {
    return index < text.length() && text.charAt(index) >= '0' && text.charAt(index) <= '9';
  }

  private void pairBrackets() {
    IntArrayList open = new IntArrayList();
    for (int token = 0; token < tokens.size(); token++) {
      if (tokens.isOneOf(token, OPENERS) || opensCase(token)) {
        open.add(token);
        if (open.size() > Limits.NESTING) {
          throw tokens.error(
              token, "The nesting is over the limit of " + Limits.NESTING + " levels.");
        }
      } else if (tokens.isOneOf(token, CLOSERS)) {
        close(open, token);
      } else if (!open.isEmpty()
          && tokens.is(token, "END")
          && tokens.is(open.topInt(), "CASE")
          && tokens.followsOperand(token)) {
        tokens.pair(open.popInt(), token);
      }
    }
    dropCases(open);
    if (!open.isEmpty()) {
      throw unclosed(open.topInt(), tokens.size());
    }
  }

  private boolean opensCase(int token) {
    return tokens.is(token, "CASE")
        && !tokens.isOneOf(token - 1, ".:$")
        && !tokens.isOneOf(token + 1, ".:");
  }

  private void close(IntArrayList open, int token) {
    dropCases(open);
    if (open.isEmpty()) {
      throw tokens.error(token, "This '" + tokens.text(token) + "' closes nothing.");
    }
    int opener = open.popInt();
    if (OPENERS.indexOf(tokens.first(opener)) != CLOSERS.indexOf(tokens.first(token))) {
      throw unclosed(opener, token);
    }
    tokens.pair(opener, token);
  }

  /** A CASE without an END was a variable. */
  private void dropCases(IntArrayList open) {
    while (!open.isEmpty() && tokens.kind(open.topInt()) == Kind.WORD) {
      open.popInt();
    }
  }

  private RuntimeException unclosed(int opener, int found) {
    String bracket = tokens.text(opener);
    String instead = found < tokens.size() ? " before '" + tokens.text(found) + "'" : "";
    return tokens.error(
        opener,
        "This '"
            + bracket
            + "' is never closed. Add '"
            + CLOSERS.charAt(OPENERS.indexOf(bracket))
            + "'"
            + instead
            + ".");
  }
}
