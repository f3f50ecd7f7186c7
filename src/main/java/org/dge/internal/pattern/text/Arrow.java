package org.dge.internal.pattern.text;

import org.jspecify.annotations.Nullable;

/**
 * The tokens of a relationship between two nodes, such as {@code -[r:T]->} or {@code --}.
 *
 * @param body the token after the first dash: the opening bracket, if there is one
 * @param end the first token after the arrow
 */
record Arrow(int body, int end, boolean left, boolean right) {
  static @Nullable Arrow at(Tokens tokens, int token) {
    boolean left = tokens.isLeftHead(token);
    int body = token + (left ? 2 : 1);
    int secondDash = tokens.is(body, "[") ? tokens.after(body) : body;
    if (!tokens.isDash(body - 1) || !tokens.isDash(secondDash)) {
      return null;
    }
    boolean right = tokens.isRightHead(secondDash + 1);
    return new Arrow(body, secondDash + (right ? 2 : 1), left, right);
  }

  /** The arrow after a bracket inside an expression, unless that is arithmetic such as (1)--(2). */
  static @Nullable Arrow afterNode(Tokens tokens, int opener) {
    int inside = tokens.isName(opener + 1) ? opener + 2 : opener + 1;
    boolean node =
        tokens.isOneOf(inside, "):{")
            || tokens.is(inside, "WHERE")
            || tokens.is(inside, "IS")
            || tokens.is(opener + 1, "WHERE")
            || tokens.is(opener + 1, "IS");
    return node && tokens.is(opener, "(") ? at(tokens, tokens.after(opener)) : null;
  }

  boolean directed() {
    return left != right;
  }

  boolean reversed() {
    return left && !right;
  }
}
