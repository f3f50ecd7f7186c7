package org.dge.internal.condition;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.dge.internal.pattern.CypherText;
import org.dge.internal.pattern.Element;
import org.dge.internal.pattern.Expr;
import org.dge.internal.pattern.LabelExpr;
import org.dge.internal.pattern.Operator;
import org.dge.internal.pattern.Pattern;
import org.dge.internal.query.NodeLookup;
import org.dge.internal.store.Cypher;
import org.dge.internal.store.Names.IndexedKey;
import org.jspecify.annotations.Nullable;

/** Lists a vertex's nodes by a Cypher query that an index answers. All conditions still apply. */
final class IndexLookup implements NodeLookup {
  private final Environment environment;
  private final String query;
  private final QueryWriter writer;
  private final IntArrayList nodes = new IntArrayList();
  private Cypher.@Nullable Rows rows;
  private long read;

  private IndexLookup(Environment environment, String query, QueryWriter writer) {
    this.environment = environment;
    this.query = query;
    this.writer = writer;
  }

  /** The lookups by the vertex's own conditions, and by those of relationships that start at it. */
  static List<NodeLookup> open(
      Environment environment, int vertex, Function<Element, List<Expr>> conditions) {
    Pattern pattern = environment.pattern();
    List<NodeLookup> lookups = new ArrayList<>();
    Element node = Element.node(vertex);
    LabelExpr labels = pattern.nodes().get(vertex).labels();
    List<Expr> seekable = seekable(environment, node, labels, conditions.apply(node));
    if (!seekable.isEmpty()) {
      QueryWriter writer = new QueryWriter(environment);
      String name = writer.variable(node);
      lookups.add(
          new IndexLookup(
              environment,
              "MATCH ("
                  + name
                  + tokens(labels)
                  + ") WHERE "
                  + writer.all(seekable)
                  + " RETURN id("
                  + name
                  + ") AS id",
              writer));
    }
    for (int index = 0; index < pattern.relationships().size(); index++) {
      Pattern.Relationship relationship = pattern.relationships().get(index);
      Element element = Element.relationship(index);
      seekable =
          relationship.start() == vertex
              ? seekable(environment, element, relationship.types(), conditions.apply(element))
              : List.of();
      if (!seekable.isEmpty()) {
        QueryWriter writer = new QueryWriter(environment);
        String arrow =
            "-["
                + writer.variable(element)
                + tokens(relationship.types())
                + (relationship.directed() ? "]->" : "]-");
        lookups.add(
            new IndexLookup(
                environment,
                "MATCH (`dge start`)"
                    + arrow
                    + "() WHERE "
                    + writer.all(seekable)
                    + " RETURN id(`dge start`) AS id",
                writer));
      }
    }
    return lookups;
  }

  @Override
  public boolean readUpTo(long total) {
    if (rows == null) {
      rows = environment.cypher().run(query, writer.parameters());
    }
    environment.meter().reserve(Math.max(0, total - read) * Integer.BYTES);
    return rows.read(
        total - read,
        row -> {
          read++;
          int node = environment.graph().find(((Number) row.getOrDefault("id", -1)).longValue());
          if (node >= 0) {
            nodes.add(node);
          }
        });
  }

  @Override
  public int[] nodes() {
    return nodes.toIntArray();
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
    return conditions.stream()
        .filter(condition -> isSeekable(condition, keys, environment.pattern()))
        .toList();
  }

  private static boolean isSeekable(Expr condition, List<IndexedKey> keys, Pattern pattern) {
    if (!(condition instanceof Expr.Operation operation)) {
      return isSpatial(condition, keys);
    }
    List<Expr> operands = operation.operands();
    return switch (operation.operator()) {
      case OR -> operands.stream().allMatch(operand -> isSeekable(operand, keys, pattern));
      case AND -> operands.stream().anyMatch(operand -> isSeekable(operand, keys, pattern));
      case NOT ->
          operands.get(0) instanceof Expr.Operation test
              && test.operator() == Operator.IS_NULL
              && isIndexed(test.operands().get(0), false, keys);
      case EQUAL, LESS, AT_MOST ->
          seeks(operation, 0, keys, pattern) || seeks(operation, 1, keys, pattern);
      case IN, STARTS_WITH, ENDS_WITH, CONTAINS -> seeks(operation, 0, keys, pattern);
      default -> false;
    };
  }

  private static boolean seeks(
      Expr.Operation comparison, int side, List<IndexedKey> keys, Pattern pattern) {
    boolean exact = comparison.operator() == Operator.EQUAL || comparison.operator() == Operator.IN;
    return isIndexed(comparison.operands().get(side), exact, keys)
        && comparison.operands().get(1 - side).elements(pattern).isEmpty();
  }

  private static boolean isIndexed(Expr value, boolean exact, List<IndexedKey> keys) {
    if (value instanceof Expr.Operation operation) {
      return exact
          && (operation.operator() == Operator.ID || operation.operator() == Operator.ELEMENT_ID);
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
