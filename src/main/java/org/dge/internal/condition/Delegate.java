package org.dge.internal.condition;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.dge.internal.control.DgeException;
import org.dge.internal.pattern.Element;
import org.dge.internal.pattern.Expr;
import org.dge.internal.pattern.TextPosition;
import org.dge.internal.store.Cypher;
import org.jspecify.annotations.Nullable;
import org.neo4j.graphdb.QueryExecutionException;
import org.neo4j.kernel.impl.util.ValueUtils;
import org.neo4j.values.AnyValue;
import org.neo4j.values.storable.Values;

/** An expression that Cypher evaluates, for many tuples of elements in one query. */
final class Delegate {
  private static final int TUPLES_PER_QUERY = 2048;
  private static final String TUPLES = "dge tuples";

  private final Environment environment;
  private final int width;
  private final String query;
  private final Map<String, Object> parameters;
  private final TextPosition position;

  /**
   * Gives {@code value}, or true if there is none, for the tuples that pass {@code conditions}, and
   * null for the others. Something among them must be {@link Expr.Foreign}.
   */
  Delegate(
      Environment environment,
      List<Element> elements,
      List<Expr> conditions,
      @Nullable Expr value) {
    this.environment = environment;
    this.width = elements.size();
    this.position = firstForeign(value == null ? conditions : List.of(value)).position();
    QueryWriter writer = new QueryWriter(environment);
    StringBuilder text = new StringBuilder("UNWIND $`" + TUPLES + "` AS `dge tuple`");
    for (int i = 0; i < width; i++) {
      String name = writer.variable(elements.get(i));
      text.append(
          elements.get(i).isNode() ? " MATCH (" + name + ")" : " MATCH ()-[" + name + "]->()");
      text.append(" WHERE id(").append(name).append(") = `dge tuple`[").append(i + 1).append(']');
    }
    text.append(" WITH * WHERE ")
        .append(writer.all(conditions))
        .append(" RETURN `dge tuple`[0] AS position, ");
    // Inside a comprehension Cypher refuses an aggregate, as it would in a WHERE.
    text.append(value == null ? "true" : "[`dge item` IN [0] | " + writer.write(value) + "][0]");
    this.query = text.append(" AS value").toString();
    this.parameters = writer.parameters();
    // A faulty expression is an error even if no candidate ever reaches it.
    run(List.of(), new AnyValue[0]);
  }

  /** The values for {@code count} tuples, whose ids follow each other in {@code ids}. */
  AnyValue[] evaluate(long[] ids, int count) {
    AnyValue[] values = new AnyValue[count];
    Arrays.fill(values, Values.NO_VALUE);
    for (int from = 0; from < count; from += TUPLES_PER_QUERY) {
      List<long[]> tuples = new ArrayList<>();
      for (int position = from; position < Math.min(count, from + TUPLES_PER_QUERY); position++) {
        long[] tuple = new long[width + 1];
        tuple[0] = position;
        System.arraycopy(ids, position * width, tuple, 1, width);
        tuples.add(tuple);
      }
      run(tuples, values);
    }
    return values;
  }

  private void run(List<long[]> tuples, AnyValue[] values) {
    parameters.put(TUPLES, tuples);
    try (Cypher.Rows rows = environment.cypher().run(query, parameters)) {
      rows.read(
          Long.MAX_VALUE,
          row ->
              values[((Number) row.getOrDefault("position", 0)).intValue()] =
                  ValueUtils.of(row.get("value")));
    } catch (QueryExecutionException failure) {
      boolean ownFault =
          failure.getStatusCode().matches(".*\\.(Statement|Procedure|Security)\\..*");
      throw ownFault ? refusal(failure) : failure;
    } catch (StackOverflowError tooDeep) {
      throw position.error("This expression is too deeply nested for Cypher.");
    }
  }

  /** Cypher's own position is in the generated query, so it would only mislead. */
  private DgeException refusal(QueryExecutionException failure) {
    String reason = String.valueOf(failure.getMessage()).lines().findFirst().orElse("");
    return position.error(
        "Cypher cannot evaluate the condition that starts here: "
            + reason.replaceFirst(" \\(line \\d+, column \\d+.*", ""),
        failure);
  }

  private static Expr.Foreign firstForeign(List<Expr> expressions) {
    List<Expr.Foreign> found = new ArrayList<>();
    for (Expr expr : expressions) {
      expr.walk(
          part -> {
            if (part instanceof Expr.Foreign foreign) {
              found.add(foreign);
            }
          });
    }
    return found.get(0);
  }
}
