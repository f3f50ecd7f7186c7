package org.dge.internal.pattern.text;

import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.dge.internal.pattern.CypherText;
import org.dge.internal.pattern.Expr;
import org.dge.internal.pattern.LabelExpr;

/** Prepares tokens for Cypher, and finds the variables that they may read. */
final class ForeignText {

  static final List<String> RANDOM_FUNCTIONS = List.of("rand", "randomUUID");

  private final Context context;
  private final Tokens tokens;
  private final int from;
  private final int to;
  private final StringBuilder text = new StringBuilder();
  private final StringBuilder shape = new StringBuilder();
  private final List<String> names = new ArrayList<>();
  private final List<Expr> arguments = new ArrayList<>();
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
    return new Expr.Foreign(
        writer.text.toString(),
        writer.shape.toString(),
        List.copyOf(writer.names),
        List.copyOf(writer.arguments),
        writer.random,
        context.tokens().position(from),
        null);
  }

  private void write(int token) {
    if (tokens.is(token, ";")) {
      throw tokens.error(token, "A ';' can only end the pattern.");
    }
    if (context.isParameter(token)) {
      context.parameter(token);
    }
    random |= tokens.isAny(token, RANDOM_FUNCTIONS) && tokens.is(token + 1, "(");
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
      names.add(tokens.name(token));
      arguments.add(variable);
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
    text.append(isKey ? CypherText.verbatim(tokens.text(token)) : "(" + named.text() + ")");
    shape.append(isKey ? tokens.text(token) + " " : "( " + named.shape() + ") ");
    if (!isKey) {
      names.addAll(named.names());
      arguments.addAll(named.arguments());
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
