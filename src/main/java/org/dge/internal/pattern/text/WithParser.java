package org.dge.internal.pattern.text;

import java.util.HashMap;
import java.util.Map;
import org.dge.internal.pattern.Expr;

/** Parses what a pattern's WITH lists, which must only name values. */
final class WithParser {
  private WithParser() {}

  /** The scope after the items in {@code [from, to)}. */
  static Map<String, Expr> scope(Context context, int from, int to) {
    Tokens tokens = context.tokens();
    Map<String, Expr> scope = new HashMap<>();
    for (int start = from, end; start <= to; start = end + 1) {
      end = tokens.find(start, to, ",");
      if (end == start + 1 && tokens.is(start, "*")) {
        scope.putAll(context.variables());
        continue;
      }
      boolean hasAlias = end - start > 2 && tokens.is(end - 2, "AS") && tokens.isFreeName(end - 2);
      Expr value =
          (hasAlias || end == start + 1) && tokens.isName(end - 1) && !tokens.is(from, "DISTINCT")
              ? ExprParser.parse(context, start, hasAlias ? end - 2 : end)
              : null;
      if (value == null) {
        throw tokens.error(
            start,
            "WITH can only name values here, as in `WITH *, p.amount * 2 AS twice`, with no"
                + " aggregate or DISTINCT. dge.query takes whole queries.");
      }
      scope.put(tokens.name(end - 1), context.named().define(tokens.name(end - 1), value));
    }
    return scope;
  }
}
