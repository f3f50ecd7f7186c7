package org.dge.internal.pattern.text;

import java.util.HashMap;
import java.util.Map;
import org.dge.internal.pattern.Expr;

/** Reads what a pattern's WITH lists, which must only name values. */
final class Renaming {
  private Renaming() {}

  /** The names that the tokens in {@code [from, to)} leave out end here. */
  static void apply(Context context, int from, int to) {
    Tokens tokens = context.tokens();
    Map<String, Expr> variables = context.variables();
    Aliases aliases = context.aliases();
    Map<String, Expr> next = new HashMap<>();
    Map<String, Expr.Foreign> texts = new HashMap<>();
    for (Item item : Item.all(tokens, from, to)) {
      if (item.isStar(tokens)) {
        next.putAll(variables);
        texts.putAll(aliases.texts);
      } else if (item.name() == null
          || item.aggregates(tokens).length > 0
          || item.isObscure(tokens)
          || tokens.is(from, "DISTINCT")) {
        throw tokens.error(
            item.from(),
            "WITH can only name values here, as in `WITH *, p.amount * 2 AS twice`, with no"
                + " aggregate, DISTINCT, subquery or random value. dge.query takes whole queries.");
      } else {
        Expr value = ExprParser.parse(context, item.from(), item.to());
        next.put(item.name(), value);
        texts.remove(item.name());
        boolean isOwnName =
            item.to() - item.from() == 1 && value.equals(variables.get(item.name()));
        if (isOwnName
            ? aliases.texts.containsKey(item.name())
            : !(value instanceof Expr.Variable
                || value instanceof Expr.Group
                || value instanceof Expr.Path)) {
          texts.put(
              item.name(),
              isOwnName
                  ? aliases.texts.get(item.name())
                  : ForeignText.of(context, item.from(), item.to()));
        }
      }
    }
    variables.forEach(
        (name, value) -> {
          if (!value.equals(next.get(name))) {
            aliases.reused.add(name);
          }
        });
    variables.clear();
    variables.putAll(next);
    aliases.texts.clear();
    aliases.texts.putAll(texts);
  }
}
