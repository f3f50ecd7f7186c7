package org.dge.internal.pattern.text;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.dge.internal.pattern.CypherText;
import org.dge.internal.pattern.Expr;
import org.dge.internal.pattern.TextPosition;
import org.jspecify.annotations.Nullable;

/**
 * Text for Cypher, with a hole for each long named value that it reads. Pasting their texts could
 * double the length at each {@code WITH}, so each is written once, and bound to a variable.
 */
final class Definition {
  private final List<Piece> pieces = new ArrayList<>();
  private final List<String> names = new ArrayList<>();
  private final List<Expr> arguments = new ArrayList<>();

  /** Some text with its {@link Expr.Foreign#shape}, and the value that follows it, if any. */
  private record Piece(String text, String shape, @Nullable Definition next) {}

  /** Takes what it reads to stand in the holes of the shapes. */
  void read(String name, Expr argument) {
    names.add(name);
    arguments.add(argument);
  }

  void append(String text, String shape, @Nullable Definition next) {
    pieces.add(new Piece(text, shape, next));
  }

  /** The values are bound where they are read, since a pattern can only stand as a test. */
  Expr.Foreign toForeign(boolean random, TextPosition position) {
    Definition all = new Definition();
    for (Piece piece : pieces) {
      all.append(piece.text, piece.shape, null);
      if (piece.next != null) {
        piece.next.writeClosed(all);
      }
    }
    all.readAll(this);
    return new Expr.Foreign(
        all.pieces.stream().map(Piece::text).collect(Collectors.joining()),
        all.pieces.stream().map(Piece::shape).collect(Collectors.joining()),
        List.copyOf(all.names),
        List.copyOf(all.arguments),
        random,
        position,
        null);
  }

  /**
   * Writes one expression that binds all the values that this one depends on, and then gives it.
   */
  private void writeClosed(Definition to) {
    Map<Definition, String> variables = new LinkedHashMap<>();
    addDependencies(variables);
    variables.forEach(
        (one, variable) -> {
          to.append("[" + variable + " IN [", "[ ", null);
          for (Piece piece : one.pieces) {
            String next = piece.next == null ? "" : variables.get(piece.next);
            to.append(piece.text + next, piece.shape + next, null);
          }
          to.append("] | ", "] ", null);
          to.readAll(one);
        });
    to.append(variables.get(this) + "][0]".repeat(variables.size()), "", null);
  }

  private void readAll(Definition other) {
    names.addAll(other.names);
    arguments.addAll(other.arguments);
  }

  /** Each comes after those that it reads. */
  private void addDependencies(Map<Definition, String> variables) {
    for (Piece piece : pieces) {
      if (piece.next != null && !variables.containsKey(piece.next)) {
        piece.next.addDependencies(variables);
      }
    }
    variables.put(this, CypherText.name("dge named " + variables.size()));
  }
}
