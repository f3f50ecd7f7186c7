package org.dge.internal.query.tree;

import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.dge.internal.pattern.LabelExpr;
import org.jspecify.annotations.Nullable;
import org.neo4j.values.AnyValue;
import org.neo4j.values.storable.Value;
import org.neo4j.values.storable.Values;

/** An expression whose names are bound. None has a side effect or is volatile. */
public sealed interface Expr {

  default List<Expr> operands() {
    return List.of();
  }

  /** The same with other operands, in the same order. */
  default Expr with(List<Expr> operands) {
    return this;
  }

  /** The symbols that it binds for its own operands. */
  default List<Symbol> locals() {
    return List.of();
  }

  default Expr operand(int place) {
    return operands().get(place);
  }

  default boolean is(Fn function) {
    return this instanceof Call call && call.function == function;
  }

  /** The symbol that it is, or null. */
  default @Nullable Symbol asSymbol() {
    return this instanceof Ref ref ? ref.symbol : null;
  }

  static Expr integer(long value) {
    return new Literal(Values.longValue(value));
  }

  /** A value in the text. */
  record Literal(AnyValue value) implements Expr {
    /** Cypher takes 1 and 1.0 for equal, but they are not the same expression. */
    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Literal literal && toString().equals(literal.toString());
    }

    @Override
    public int hashCode() {
      return value.hashCode();
    }

    @Override
    public String toString() {
      return value instanceof Value plain ? plain.prettyPrint() : value.toString();
    }
  }

  /** A value that each call gives anew. */
  record Parameter(String name) implements Expr {
    @Override
    public String toString() {
      return "$" + name;
    }
  }

  /** A symbol's value. */
  record Ref(Symbol symbol) implements Expr {
    @Override
    public String toString() {
      return symbol.toString();
    }
  }

  /** An operator or a function. */
  record Call(Fn function, List<Expr> operands) implements Expr {
    @Override
    public Expr with(List<Expr> others) {
      return new Call(function, others);
    }

    @Override
    public String toString() {
      return function.write(operands.stream().map(Expr::toString).toList());
    }
  }

  /** A property of an entity, or a field of another value. */
  record Property(Expr owner, String key) implements Expr {
    @Override
    public List<Expr> operands() {
      return List.of(owner);
    }

    @Override
    public Expr with(List<Expr> others) {
      return new Property(others.get(0), key);
    }

    @Override
    public String toString() {
      return owner + "." + key;
    }
  }

  /** A test of a node's labels or a relationship's type. */
  record HasLabels(Expr owner, LabelExpr labels) implements Expr {
    @Override
    public List<Expr> operands() {
      return List.of(owner);
    }

    @Override
    public Expr with(List<Expr> others) {
      return new HasLabels(others.get(0), labels);
    }

    @Override
    public String toString() {
      return owner + ":" + labels.toText();
    }
  }

  /** A map, with an operand for each key. */
  record MapOf(List<String> keys, List<Expr> operands) implements Expr {
    @Override
    public Expr with(List<Expr> others) {
      return new MapOf(keys, others);
    }

    @Override
    public String toString() {
      return IntStream.range(0, keys.size())
          .mapToObj(place -> keys.get(place) + ": " + operands.get(place))
          .collect(Collectors.joining(", ", "{", "}"));
    }
  }

  /** A quantifier over a list, or a comprehension, which alone has a {@code value}. */
  record Loop(Kind kind, Symbol item, Expr list, Expr test, Expr value) implements Expr {
    /** {@code any} and {@code none} are written with {@code all}. */
    public enum Kind {
      ALL,
      SINGLE,
      COMPREHENSION
    }

    public static Expr all(Symbol item, Expr list, Expr test) {
      return new Loop(Kind.ALL, item, list, test, Exprs.NULL);
    }

    @Override
    public List<Expr> operands() {
      return List.of(list, test, value);
    }

    @Override
    public Expr with(List<Expr> others) {
      return new Loop(kind, item, others.get(0), others.get(1), others.get(2));
    }

    @Override
    public List<Symbol> locals() {
      return List.of(item);
    }

    @Override
    public String toString() {
      String head = item + " IN " + list + (test.equals(Exprs.TRUE) ? "" : " WHERE " + test);
      return kind == Kind.COMPREHENSION
          ? "[" + head + " | " + value + "]"
          : kind.name().toLowerCase(Locale.ROOT) + "(" + head + ")";
    }
  }

  /** Cypher's {@code reduce}. */
  record Fold(Symbol state, Expr first, Symbol item, Expr list, Expr step) implements Expr {
    @Override
    public List<Expr> operands() {
      return List.of(first, list, step);
    }

    @Override
    public Expr with(List<Expr> others) {
      return new Fold(state, others.get(0), item, others.get(1), others.get(2));
    }

    @Override
    public List<Symbol> locals() {
      return List.of(state, item);
    }

    @Override
    public String toString() {
      return "reduce(" + state + " = " + first + ", " + item + " IN " + list + " | " + step + ")";
    }
  }

  /**
   * A list of a trail's nodes or relationships: the one at {@code offset} in each round of {@code
   * stride} hops.
   */
  record Members(Expr trail, boolean ofNodes, int offset, int stride) implements Expr {
    @Override
    public List<Expr> operands() {
      return List.of(trail);
    }

    @Override
    public Expr with(List<Expr> others) {
      return new Members(others.get(0), ofNodes, offset, stride);
    }

    @Override
    public String toString() {
      return ofNodes || stride > 1
          ? trail + (ofNodes ? " nodes " : " relationships ") + offset
          : trail.toString();
    }
  }

  /** A path: a node, and then each relationship or trail with the node that it leads to. */
  record Path(List<Expr> operands, boolean nullable) implements Expr {
    @Override
    public Expr with(List<Expr> others) {
      return new Path(others, nullable);
    }

    @Override
    public String toString() {
      return "path" + operands;
    }
  }

  /**
   * A query as a value. Its body reads nothing from outside but its {@code imports}, which take the
   * values of the operands. So a rewrite never has to look inside.
   */
  record Subquery(
      Form kind, List<Operator> body, Expr value, List<Symbol> imports, List<Expr> operands)
      implements Expr {
    /** What it makes of the body's rows. */
    public enum Form {
      EXISTS,
      COUNT,
      COLLECT
    }

    public static Expr of(Form kind, List<Operator> body, Expr value) {
      List<Symbol> imports = List.copyOf(Operator.inputsOf(body, Exprs.reads(value)));
      return new Subquery(kind, body, value, imports, imports.stream().map(Symbol::ref).toList());
    }

    /** Whether it only looks for a pattern whose conditions cannot fail. */
    public boolean isPlainPattern() {
      return value.equals(Exprs.TRUE)
          && operands.stream()
              .allMatch(
                  operand -> operand instanceof Ref ref && ref.symbol.kind() != Symbol.Kind.VALUE)
          && body.stream()
              .allMatch(
                  stage ->
                      stage instanceof Operator.Match
                          && stage.exprs().stream().allMatch(Exprs::neverFails));
    }

    @Override
    public Expr with(List<Expr> others) {
      return new Subquery(kind, body, value, imports, others);
    }

    @Override
    public String toString() {
      return kind + " { from " + operands + " }";
    }
  }
}
