package org.dge.internal.pattern.text;

import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.dge.internal.pattern.CypherText;
import org.dge.internal.pattern.Expr;
import org.dge.internal.pattern.LabelExpr;
import org.jspecify.annotations.Nullable;

/** Prepares tokens for Cypher, and finds the variables that they may read. */
final class ForeignText {

  /** A named value with a longer text is bound to a variable. */
  private static final int LONGEST_PASTED = 64;

  private final Context context;
  private final Tokens tokens;
  private final int from;
  private final int to;
  private final StringBuilder text = new StringBuilder();
  private final StringBuilder shape = new StringBuilder();
  private final Definition definition = new Definition();
  private final IntArrayList openers = new IntArrayList();
  private final Int2ObjectOpenHashMap<Replacement> replacements = new Int2ObjectOpenHashMap<>(0);
  private boolean random;

  /** Text that stands for the tokens up to {@code end}, which may be none. */
  private record Replacement(String text, int end) {}

  private ForeignText(Context context, int from, int to) {
    this.from = from;
    this.to = to;
    this.context = context;
    this.tokens = context.tokens();
  }

  static Expr.Foreign of(Context context, int from, int to) {
    ForeignText writer = new ForeignText(context, from, to);
    int token = from;
    while (token < to) {
      Replacement replacement = writer.replacements.remove(token);
      if (replacement == null) {
        writer.write(token++);
      } else {
        writer.text.append(replacement.text);
        writer.shape.append(replacement.text);
        token = replacement.end;
      }
    }
    writer.endPiece(null);
    Expr.Foreign foreign =
        writer.definition.toForeign(writer.random, context.tokens().position(from));
    context.aliases().definitions.put(foreign, writer.definition);
    return foreign;
  }

  private void endPiece(@Nullable Definition next) {
    definition.append(text.toString(), shape.toString(), next);
    text.setLength(0);
    shape.setLength(0);
  }

  private void write(int token) {
    if (tokens.is(token, ";")) {
      throw tokens.error(token, "A ';' can only end the pattern.");
    }
    if (context.isParameter(token)) {
      context.parameter(token);
    }
    random |= Volatility.isCalledAt(tokens, token);
    text.append(tokens.touchesPrevious(token) ? "" : " ");
    Expr variable = tokens.isOneOf(token - 1, ".$") ? null : context.variable(token);
    Expr.Foreign named =
        variable == null || variable instanceof Expr.Local
            ? null
            : context.aliases().texts.get(tokens.name(token));
    if (variable != null && context.aliases().reused.contains(tokens.name(token))) {
      throw tokens.error(
          token,
          "`"
              + tokens.name(token)
              + "` has meant something else before, and only Cypher can evaluate this. Give it a"
              + " name of its own.");
    } else if (named != null) {
      writeNamed(token, named);
      return;
    }
    text.append(CypherText.verbatim(tokens.text(token)));
    if (variable != null) {
      definition.read(tokens.name(token), variable);
      shape.append('\0');
    }
    // A doubtful name counts as read and stays in the shape: neither can make a result wrong.
    shape.append(variable == null || mayBeLabelOrKey(token) ? tokens.text(token) : "").append(' ');
    if (tokens.isOneOf(token, "([{")) {
      openers.add(token);
      hideOtherTypes(token);
    } else if (tokens.isOneOf(token, ")]}")) {
      openers.popInt();
    }
  }

  /**
   * Cypher gets a named value's own text, unless something here could take one of its names for
   * another.
   */
  private void writeNamed(int token, Expr.Foreign named) {
    boolean isKey = tokens.is(token + 1, ":") && tokens.isOneOf(token - 1, "{,");
    if (!isKey
        && (mayBeLabelOrKey(token)
            || IntStream.range(from, to)
                .anyMatch(
                    other ->
                        tokens.isFreeName(other)
                            && tokens.isAny(other + 1, List.of("IN", "=", "AS"))
                            && declares(other)
                            && (tokens.name(other).equals(tokens.name(token))
                                || named.names().contains(tokens.name(other))))
            || named.names().stream()
                .anyMatch(name -> context.variables().get(name) instanceof Expr.Local))) {
      throw tokens.error(
          token,
          "`"
              + tokens.name(token)
              + "` is a value that WITH has named, and cannot stand here. Write its expression in"
              + " its place.");
    }
    Definition bound =
        named.text().length() > LONGEST_PASTED ? context.aliases().definitions.get(named) : null;
    if (isKey) {
      text.append(CypherText.verbatim(tokens.text(token)));
      shape.append(tokens.text(token)).append(' ');
    } else if (bound != null) {
      endPiece(bound);
    } else {
      text.append('(').append(named.text()).append(')');
      shape.append("( ").append(named.shape()).append(") ");
      for (int i = 0; i < named.names().size(); i++) {
        definition.read(named.names().get(i), named.arguments().get(i));
      }
    }
  }

  /** Whether a name before IN or an equals sign could be a loop's own. */
  private boolean declares(int token) {
    return tokens.isOneOf(token - 1, "([,{") || tokens.is(token - 1, "MATCH");
  }

  private boolean mayBeLabelOrKey(int token) {
    if (tokens.is(token + 1, ".")) {
      return false;
    }
    boolean inBraces = !openers.isEmpty() && tokens.is(openers.topInt(), "{");
    return tokens.isOneOf(token - 1, ":&|!")
        || tokens.is(token - 1, "IS")
        || (tokens.is(token - 1, "(") && tokens.isOneOf(token - 2, ":&|!"))
        || tokens.is(token + 1, "(")
        || (inBraces && tokens.isOneOf(token - 1, "{,"));
  }

  /** Limits the relationship after a node, if there is one, to the visible types. */
  private void hideOtherTypes(int opener) {
    List<String> visible = context.visibleTypes();
    Arrow arrow = visible == null ? null : Arrow.afterNode(tokens, opener);
    if (visible == null || arrow == null) {
      return;
    }
    if (!tokens.is(arrow.body(), "[")) {
      replacements.put(
          arrow.body(),
          new Replacement("[" + typeList(visible, LabelExpr.UNRESTRICTED) + "]", arrow.body()));
      return;
    }
    int types = arrow.body() + 1;
    types += tokens.isName(types) && !tokens.is(types, "IS") && !tokens.is(types, "WHERE") ? 1 : 0;
    LabelParser parser = new LabelParser(tokens, types);
    String list = typeList(visible, parser.read());
    replacements.put(types, new Replacement(list + " ", parser.end()));
  }

  private static String typeList(List<String> visible, LabelExpr wanted) {
    List<String> names = Objects.requireNonNull(wanted.within(visible).cover());
    return names.stream().map(CypherText::name).collect(Collectors.joining("|", ":", ""));
  }
}
