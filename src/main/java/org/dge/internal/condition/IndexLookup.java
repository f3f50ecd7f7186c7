package org.dge.internal.condition;

import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongList;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.dge.internal.control.Meter;
import org.dge.internal.pattern.Builtin;
import org.dge.internal.pattern.CypherText;
import org.dge.internal.pattern.Expr;
import org.dge.internal.pattern.LabelExpr;
import org.dge.internal.pattern.Operator;
import org.dge.internal.pattern.Pattern;
import org.dge.internal.query.Element;
import org.dge.internal.query.NodeLookup;
import org.dge.internal.store.Cypher;
import org.dge.internal.store.Names.IndexedKey;
import org.jspecify.annotations.Nullable;

/** Lists a vertex's nodes by a Cypher query that an index answers. All conditions still apply. */
final class IndexLookup implements NodeLookup {
  private final Cypher cypher;
  private final Meter meter;
  private final String query;
  private final Map<String, Object> parameters;
  private final LongArrayList ids = new LongArrayList();
  private Cypher.@Nullable Rows rows;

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
    add(
        environment,
        node,
        seekable(environment, node, labels, conditions.apply(node)),
        name -> "(" + name + tokens(labels) + ")",
        lookups);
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
    if (rows == null) {
      rows = cypher.run(query, parameters);
    }
    meter.reserve(Math.max(0, total - ids.size()) * Long.BYTES);
    return rows.read(
        total - ids.size(), row -> ids.add(((Number) row.getOrDefault("id", -1)).longValue()));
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
    List<IndexedKey> keys = new ArrayList<>();
    labels
        .required()
        .forEach(name -> keys.addAll(environment.names().indexedKeys(name, element.isNode())));
    return conditions.stream().filter(condition -> isSeekable(condition, keys)).toList();
  }

  private static boolean isSeekable(Expr condition, List<IndexedKey> keys) {
    if (!(condition instanceof Expr.Operation operation)) {
      return isSpatial(condition, keys);
    }
    List<Expr> operands = operation.operands();
    return switch (operation.operator()) {
      case OR -> operands.stream().allMatch(operand -> isSeekable(operand, keys));
      case AND -> operands.stream().anyMatch(operand -> isSeekable(operand, keys));
      case NOT ->
          operands.get(0) instanceof Expr.Operation test
              && test.operator() == Operator.IS_NULL
              && isIndexed(test.operands().get(0), false, keys);
      case EQUAL, LESS, AT_MOST -> seeks(operation, 0, keys) || seeks(operation, 1, keys);
      case IN, STARTS_WITH, ENDS_WITH, CONTAINS -> seeks(operation, 0, keys);
      default -> false;
    };
  }

  private static boolean seeks(Expr.Operation comparison, int side, List<IndexedKey> keys) {
    boolean exact = comparison.operator() == Operator.EQUAL || comparison.operator() == Operator.IN;
    return isIndexed(comparison.operands().get(side), exact, keys)
        && comparison.operands().get(1 - side).elements().isEmpty();
  }

  private static boolean isIndexed(Expr value, boolean exact, List<IndexedKey> keys) {
    if (value.argumentOf(Builtin.ID) instanceof Expr.Variable
        || value.argumentOf(Builtin.ELEMENT_ID) instanceof Expr.Variable) {
      return exact;
    }
    if (Builtin.calledBy(value) == Builtin.DISTANCE) {
      return value.parts().stream()
          .anyMatch(point -> point instanceof Expr.Property && isIndexed(point, false, keys));
    }
    return isSpatial(value, keys)
        || (value instanceof Expr.Property property
            && keys.stream().anyMatch(indexed -> indexed.key().equals(property.key())));
  }

  private static boolean isSpatial(Expr expr, List<IndexedKey> keys) {
    return expr instanceof Expr.Foreign foreign
        && !foreign.random()
        && keys.stream()
            .anyMatch(indexed -> indexed.spatial() && foreign.text().contains(indexed.key()));
  }
}
