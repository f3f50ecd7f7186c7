package org.dge.internal.expression;

import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongList;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.dge.internal.control.Meter;
import org.dge.internal.expression.compile.Environment;
import org.dge.internal.expression.compile.QueryWriter;
import org.dge.internal.pattern.Builtin;
import org.dge.internal.pattern.CypherText;
import org.dge.internal.pattern.Expr;
import org.dge.internal.pattern.LabelExpr;
import org.dge.internal.pattern.Operator;
import org.dge.internal.pattern.Pattern;
import org.dge.internal.problem.Element;
import org.dge.internal.problem.NodeLookup;
import org.dge.internal.store.Cypher;
import org.dge.internal.store.InnerQuery;
import org.dge.internal.store.kernel.Names;
import org.jspecify.annotations.Nullable;
import org.neo4j.values.AnyValue;
import org.neo4j.values.SequenceValue;
import org.neo4j.values.storable.IntegralValue;
import org.neo4j.values.storable.NumberValue;
import org.neo4j.values.storable.PointValue;
import org.neo4j.values.storable.TextValue;
import org.neo4j.values.storable.Value;

/** Lists a vertex's nodes by a Cypher query that an index answers. All conditions still apply. */
final class IndexLookup implements NodeLookup {
  private final Cypher cypher;
  private final Meter meter;
  private final String query;
  private final Map<String, AnyValue> parameters;
  private final LongArrayList ids = new LongArrayList();
  private @Nullable InnerQuery rows;

  private boolean failed;

  private IndexLookup(Environment environment, String query, QueryWriter writer) {
    this.cypher = environment.cypher();
    this.meter = environment.meter();
    this.query = query;
    this.parameters = writer.parameters();
  }

  /** The lookups by the vertex's own conditions, and by those of relationships that start at it. */
  static List<NodeLookup> open(
      Environment environment, int vertex, Function<Element, List<Expr>> conditions) {
    Pattern pattern = environment.pattern();
    List<NodeLookup> lookups = new ArrayList<>();
    Element node = Element.node(vertex);
    LabelExpr labels = pattern.nodes().get(vertex).labels();
    NodeLookup direct =
        conditions.apply(node).size() == 1
            ? seek(environment, labels, conditions.apply(node).get(0))
            : null;
    if (direct == null) {
      add(
          environment,
          node,
          seekable(environment, node, labels, conditions.apply(node)),
          name -> "(" + name + tokens(labels) + ")",
          lookups);
    } else {
      lookups.add(direct);
    }
    for (int index = 0; index < pattern.relationships().size(); index++) {
      Pattern.Relationship link = pattern.relationships().get(index);
      Element element = Element.relationship(index);
      if (link.start() == vertex) {
        add(
            environment,
            element,
            seekable(environment, element, link.types(), conditions.apply(element)),
            name ->
                "(`dge start`)-["
                    + name
                    + tokens(link.types())
                    + (link.directed() ? "]->()" : "]-()"),
            lookups);
      }
    }
    return lookups;
  }

  /** The commonest lookup, a key that equals a number or a text, needs no query. */
  private static @Nullable NodeLookup seek(
      Environment environment, LabelExpr labels, Expr condition) {
    for (int side = 0;
        side < 2 && condition.as(Operator.EQUAL) != null && labels.required().size() == 1;
        side++) {
      if (condition.parts().get(side) instanceof Expr.Property property
          && condition.parts().get(1 - side) instanceof Expr.Constant constant
          && (constant.value() instanceof IntegralValue || constant.value() instanceof TextValue)) {
        return environment
            .names()
            .seek(
                labels.required().get(0),
                property.key(),
                (Value) constant.value(),
                environment.meter());
      }
    }
    return null;
  }

  private static void add(
      Environment environment,
      Element element,
      List<Expr> conditions,
      UnaryOperator<String> path,
      List<NodeLookup> lookups) {
    if (conditions.isEmpty()) {
      return;
    }
    QueryWriter writer = new QueryWriter(environment, conditions);
    String typed = writer.inputs().keySet().stream().findFirst().orElse(null);
    if (writer.inputs().size() <= 1) {
      writer.call(new Expr.Variable(element), typed == null ? "dge element" : typed);
      String name = writer.variable(element);
      lookups.add(
          new IndexLookup(
              environment,
              "MATCH "
                  + path.apply(name)
                  + " WHERE "
                  + writer.all(conditions)
                  + " RETURN id("
                  + (element.isNode() ? name : "`dge start`")
                  + ") AS id",
              writer));
    }
  }

  @Override
  public boolean readUpTo(long total) {
    try {
      if (rows == null) {
        rows = cypher.run(query, parameters);
      }
      meter.reserve(Math.max(0, total - ids.size()) * Long.BYTES);
      return !failed
          && rows.read(total - ids.size(), row -> ids.add(((NumberValue) row[0]).longValue()));
    } catch (InnerQuery.Fault fault) {
      // The conditions still apply, and raise the error if it falls on a match.
      failed = true;
      return false;
    }
  }

  @Override
  public LongList ids() {
    return ids;
  }

  @Override
  public void close() {
    if (rows != null) {
      rows.close();
    }
  }

  private static String tokens(LabelExpr labels) {
    List<String> required = labels.required().stream().map(CypherText::name).toList();
    return required.isEmpty() ? "" : ":" + String.join("&", required);
  }

  private static List<Expr> seekable(
      Environment environment, Element element, LabelExpr labels, List<Expr> conditions) {
    if (conditions.isEmpty()) {
      return conditions;
    }
    List<Names.Index> indexes = new ArrayList<>();
    labels
        .required()
        .forEach(name -> indexes.addAll(environment.names().onlineIndexes(name, element.isNode())));
    // An index of several properties holds only the elements that have them all.
    indexes.removeIf(
        index ->
            !index.keys().stream()
                .allMatch(
                    key ->
                        conditions.stream()
                            .anyMatch(
                                condition ->
                                    isSeekable(
                                        condition,
                                        List.of(new Names.Index(List.of(key), index.kind(), false)),
                                        false))));
    return conditions.stream().filter(condition -> isSeekable(condition, indexes, true)).toList();
  }

  private static boolean isSeekable(Expr condition, List<Names.Index> indexes, boolean byId) {
    if (!(condition instanceof Expr.Operation operation)) {
      return isSpatial(condition, indexes);
    }
    List<Expr> operands = operation.operands();
    Operator operator = operation.operator();
    return switch (operator) {
      case OR -> operands.stream().allMatch(operand -> isSeekable(operand, indexes, byId));
      case AND -> operands.stream().anyMatch(operand -> isSeekable(operand, indexes, byId));
      case NOT ->
          operands.get(0) instanceof Expr.Operation test
              && test.operator() == Operator.IS_NULL
              && isIndexed(test.operand(0), Names.IndexKind.RANGE, indexes);
      case EQUAL, LESS, AT_MOST ->
          seeks(operator, operands.get(0), operands.get(1), indexes, byId)
              || seeks(operator, operands.get(1), operands.get(0), indexes, byId);
      case IN, STARTS_WITH, ENDS_WITH, CONTAINS ->
          seeks(operator, operands.get(0), operands.get(1), indexes, byId);
      default -> false;
    };
  }

  private static boolean seeks(
      Operator operator, Expr side, Expr other, List<Names.Index> indexes, boolean byId) {
    if (!(other instanceof Expr.Constant constant)) {
      return false;
    }
    boolean exact = operator == Operator.EQUAL || operator == Operator.IN;
    if (side.argumentOf(Builtin.ID) instanceof Expr.Variable
        || side.argumentOf(Builtin.ELEMENT_ID) instanceof Expr.Variable) {
      return exact && byId;
    } else if (Builtin.calledBy(side) == Builtin.DISTANCE) {
      return side.parts().stream()
          .anyMatch(point -> isIndexed(point, Names.IndexKind.POINT, indexes));
    }
    AnyValue value =
        constant.value() instanceof SequenceValue list && operator == Operator.IN && !list.isEmpty()
            ? list.value(0)
            : constant.value();
    boolean ordered = operator == Operator.LESS || operator == Operator.AT_MOST;
    return isSpatial(side, indexes)
        || isIndexed(side, Names.IndexKind.RANGE, indexes)
        || (!ordered
            && value instanceof TextValue
            && isIndexed(side, Names.IndexKind.TEXT, indexes))
        || (exact
            && value instanceof PointValue
            && isIndexed(side, Names.IndexKind.POINT, indexes));
  }

  private static boolean isIndexed(Expr value, Names.IndexKind kind, List<Names.Index> indexes) {
    return value instanceof Expr.Property property
        && indexes.stream()
            .anyMatch(index -> index.kind() == kind && index.keys().contains(property.key()));
  }

  private static boolean isSpatial(Expr expr, List<Names.Index> indexes) {
    return expr instanceof Expr.Foreign foreign
        && !foreign.source().random()
        && indexes.stream()
            .anyMatch(
                index ->
                    index.kind() == Names.IndexKind.POINT
                        && foreign.source().text().contains(index.keys().get(0)));
  }
}
