package org.dge.internal.pattern.text;

import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.dge.internal.cypher.bind.Mentions;
import org.dge.internal.pattern.CypherText;
import org.dge.internal.pattern.Expr;
import org.dge.internal.pattern.GraphNames;
import org.dge.internal.pattern.LabelExpr;
import org.dge.internal.pattern.TextPosition;
import org.dge.internal.pattern.Verbatim;

/** Prepares tokens for Cypher, and has the server's parser say which variables they read. */
final class ForeignText {
  private final Context context;
  private final Tokens tokens;
  private final StringBuilder text = new StringBuilder();
  private final List<Piece> pieces = new ArrayList<>();
  private final Int2ObjectOpenHashMap<Replacement> replacements = new Int2ObjectOpenHashMap<>(0);
  private final Set<String> replacedTypes = new HashSet<>();

  /** Text that stands for the tokens up to {@code end}, which may be none. */
  private record Replacement(String text, int end) {}

  /** A token, or with -1 a replacement, and where it starts in the text. */
  private record Piece(int token, int offset, String text) {}

  private ForeignText(Context context) {
    this.context = context;
    this.tokens = context.tokens();
  }

  static Expr.Foreign of(Context context, int from, int to) {
    ForeignText writer = new ForeignText(context);
    int token = from;
    while (token < to) {
      Replacement replacement = writer.replacements.remove(token);
      if (replacement == null) {
        writer.write(token++);
      } else {
        writer.add(-1, replacement.text);
        token = replacement.end;
      }
    }
    return writer.bind(context.tokens().position(from));
  }

  private void write(int token) {
    if (tokens.is(token, ";")) {
      throw tokens.error(token, "A ';' can only end the pattern.");
    }
    if (context.isParameter(token)) {
      context.parameter(token);
    }
    text.append(tokens.touchesPrevious(token) ? "" : " ");
    add(token, CypherText.verbatim(tokens.text(token)));
    if (tokens.is(token, "(")) {
      hideOtherTypes(token);
    }
  }

  private void add(int token, String written) {
    pieces.add(new Piece(token, text.length(), written));
    text.append(written);
  }

  private Expr.Foreign bind(TextPosition position) {
    Mentions mentions = context.server().apply(text.toString());
    if (mentions.aggregates()) {
      throw position.error(
          "A pattern can have an aggregate only inside a subquery: WHERE tests each match, and WITH"
              + " can only name values. dge.query takes whole queries.");
    }
    List<Mentions.Use> uses = mentions.failure() == null ? mentions.variables() : everyName();
    Map<Integer, Mentions.Use> holes = new HashMap<>();
    List<String> names = new ArrayList<>();
    List<Expr> arguments = new ArrayList<>();
    Map<String, List<String>> keys = new HashMap<>();
    Set<String> own = new HashSet<>();
    for (Mentions.Use use :
        uses.stream().sorted(Comparator.comparingInt(Mentions.Use::offset)).toList()) {
      String name = use.name();
      // A subquery's own variable has nothing to do with one that a later clause calls the same.
      Expr meaning =
          context.isLater().test(name) && mentions.declared().contains(name)
              ? null
              : context.variables().get(name);
      if (meaning != null && !use.isKey()) {
        holes.put(use.offset(), use);
      }
      if (meaning == null && !use.isLoops()) {
        own.add(name);
      } else if (!use.isLoops()) {
        names.add(name);
        arguments.add(meaning);
        if (use.key() != null) {
          keys.computeIfAbsent(name, unused -> new ArrayList<>()).add(use.key());
        }
      }
    }
    return new Expr.Foreign(
        new Verbatim(
            text.toString(),
            shape(holes),
            List.copyOf(names),
            keys,
            own,
            asWritten(mentions.graphNames()),
            mentions.hasGrouping(),
            mentions.isPattern(),
            mentions.isVolatile(),
            position),
        List.copyOf(arguments),
        null);
  }

  private GraphNames asWritten(GraphNames names) {
    return context.visibleTypes() == null
        ? names
        : new GraphNames(names.labels(), replacedTypes, names.labelsOrTypes(), names.keys());
  }

  /** Text that the parser cannot read may read any name that it spells, and has no hole for it. */
  private List<Mentions.Use> everyName() {
    return pieces.stream()
        .filter(piece -> tokens.isName(piece.token))
        .map(piece -> new Mentions.Use(tokens.name(piece.token), piece.offset, null, false, true))
        .toList();
  }

  /** The holes of one name have one number. */
  private String shape(Map<Integer, Mentions.Use> holes) {
    StringBuilder shape = new StringBuilder();
    Map<String, Integer> numbers = new HashMap<>();
    for (Piece piece : pieces) {
      Mentions.Use use = holes.get(piece.offset);
      if (use == null
          || !tokens.isName(piece.token)
          || !tokens.name(piece.token).equals(use.name())) {
        shape.append(piece.text);
      } else {
        numbers.putIfAbsent(use.name(), numbers.size());
        shape.append(use.isLoops() ? '\1' : '\0').append(numbers.get(use.name()));
      }
      shape.append(' ');
    }
    return shape.toString();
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
    LabelExpr wanted = parser.read();
    wanted.addNamesTo(replacedTypes);
    String list = typeList(visible, wanted);
    replacements.put(types, new Replacement(list + " ", parser.end()));
  }

  private static String typeList(List<String> visible, LabelExpr wanted) {
    List<String> names = Objects.requireNonNull(wanted.within(visible).cover());
    return names.stream().map(CypherText::name).collect(Collectors.joining("|", ":", ""));
  }
}
