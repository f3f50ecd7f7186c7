package org.dge.internal.pattern.text;

import java.util.ArrayList;
import java.util.List;
import org.dge.internal.pattern.LabelExpr;

/** Reads a label or type expression, and stops at the first token that cannot continue it. */
final class LabelParser {
  private final Tokens tokens;
  private int at;

  /** {@code at} is the colon or IS, if there is an expression at all. */
  LabelParser(Tokens tokens, int at) {
    this.tokens = tokens;
    this.at = at;
  }

  static boolean startsAt(Tokens tokens, int token) {
    return tokens.is(token, ":") || tokens.is(token, "IS");
  }

  LabelExpr read() {
    if (!startsAt(tokens, at)) {
      return LabelExpr.UNRESTRICTED;
    }
    at++;
    return alternatives();
  }

  /** The first token after the expression. */
  int end() {
    return at;
  }

  private LabelExpr alternatives() {
    List<LabelExpr> operands = new ArrayList<>(List.of(conjunction()));
    while (tokens.is(at, "|")) {
      at += tokens.is(at + 1, ":") ? 2 : 1;
      operands.add(conjunction());
    }
    return LabelExpr.anyOf(operands);
  }

  private LabelExpr conjunction() {
    List<LabelExpr> operands = new ArrayList<>(List.of(negation()));
    while (tokens.isOneOf(at, "&:")) {
      at++;
      operands.add(negation());
    }
    return LabelExpr.allOf(operands);
  }

  private LabelExpr negation() {
    boolean negated = false;
    for (; tokens.is(at, "!"); at++) {
      negated = !negated;
    }
    LabelExpr operand = atom();
    return negated ? LabelExpr.not(operand) : operand;
  }

  private LabelExpr atom() {
    int token = at++;
    if (tokens.isName(token)) {
      return LabelExpr.named(tokens.name(token));
    }
    if (tokens.is(token, "%")) {
      return LabelExpr.WILDCARD;
    }
    if (tokens.is(token, "$")) {
      throw tokens.error(
          token, "A label or type cannot be a parameter here. Give the pattern as a map.");
    }
    if (!tokens.is(token, "(")) {
      throw tokens.expected(token, "a label or type");
    }
    LabelExpr inner = alternatives();
    if (at != tokens.closer(token)) {
      throw tokens.expected(at, "')'");
    }
    at++;
    return inner;
  }
}
