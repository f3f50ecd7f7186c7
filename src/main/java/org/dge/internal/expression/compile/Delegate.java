package org.dge.internal.expression.compile;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dge.internal.control.DgeException;
import org.dge.internal.expression.evaluate.Evaluator;
import org.dge.internal.pattern.CypherText;
import org.dge.internal.pattern.Expr;
import org.dge.internal.pattern.Fields;
import org.dge.internal.pattern.Operator;
import org.dge.internal.pattern.TextPosition;
import org.dge.internal.problem.Binding;
import org.dge.internal.store.InnerQuery;
import org.jspecify.annotations.Nullable;
import org.neo4j.values.AnyValue;
import org.neo4j.values.storable.BooleanValue;
import org.neo4j.values.storable.NumberValue;
import org.neo4j.values.storable.Values;
import org.neo4j.values.virtual.ListValue;
import org.neo4j.values.virtual.VirtualValues;

/** An expression that Cypher evaluates, for many tuples of elements in one query. */
public final class Delegate {
  private static final int TUPLES_PER_QUERY = 2048;
  private static final String TUPLES = "dge tuples";

  private final Environment environment;
  private final List<Evaluator> inputs = new ArrayList<>();
  private final String query;
  private final Map<String, AnyValue> parameters;
  private final @Nullable TextPosition position;
  private final Expr subject;
  private boolean hasRun;

  /**
   * Gives {@code value}, or true if there is none, for the tuples that pass {@code conditions}, and
   * null for the others.
   */
  public Delegate(Environment environment, List<Expr> conditions, @Nullable Expr value) {
    this.environment = environment;
    List<Expr> all = new ArrayList<>(conditions);
    if (value != null) {
      all.add(0, value);
    }
    this.position = firstForeign(all);
    this.subject = all.size() == 1 ? all.get(0) : Expr.of(Operator.AND, all);
    QueryWriter writer = new QueryWriter(environment, all);
    List<QueryWriter.Stage> stages = writer.stages(conditions);
    String result = value == null ? "true" : writer.write(value);
    StringBuilder text =
        new StringBuilder(
            "UNWIND range(0, size($`" + TUPLES + "`) - 1) AS `dge place` WITH `dge place`");
    Compiler compiler = new Compiler(environment, new Compiler.Shared(element -> List.of()), true);
    writer
        .inputs()
        .forEach(
            (name, input) -> {
              text.append(", $`" + TUPLES + "`[`dge place`][")
                  .append(inputs.size())
                  .append("] AS ")
                  .append(CypherText.name(name));
              inputs.add(compiler.compile(input));
            });
    String carried =
        Stream.concat(Stream.of("dge place"), writer.inputs().keySet().stream())
            .map(CypherText::name)
            .collect(Collectors.joining(", "));
    for (QueryWriter.Stage stage : stages) {
      stage.items().forEach(item -> text.append(" WITH *, ").append(item));
      text.append(" WITH * WHERE ").append(stage.test());
      text.append(stage.items().isEmpty() ? "" : " WITH " + carried);
    }
    // Cypher takes a subquery that aggregates for an aggregate, whose keys must stand beside it.
    this.query = text + " WITH *, " + result + " AS `dge value` RETURN `dge place`, `dge value`";
    this.parameters = writer.parameters();
  }

  /** What Cypher needs of the binding. */
  public ListValue tuple(Binding binding) {
    AnyValue[] values = new AnyValue[inputs.size()];
    Arrays.setAll(values, i -> inputs.get(i).evaluate(binding));
    binding.meter.tick(64);
    return VirtualValues.list(values);
  }

  /** The call is charged for the values as they come. */
  public AnyValue[] evaluate(List<ListValue> tuples) {
    AnyValue[] values = new AnyValue[tuples.size()];
    Arrays.fill(values, Values.NO_VALUE);
    for (int from = 0; from < values.length; from += TUPLES_PER_QUERY) {
      run(tuples.subList(from, Math.min(values.length, from + TUPLES_PER_QUERY)), values, from);
    }
    return values;
  }

  /** A faulty expression is an error even if no tuple ever reaches it. */
  public void validate() {
    if (!hasRun) {
      run(List.of(), new AnyValue[0], 0);
    }
  }

  private void run(List<ListValue> tuples, AnyValue[] values, int offset) {
    parameters.put(TUPLES, VirtualValues.list(tuples.toArray(new AnyValue[0])));
    try (InnerQuery rows = environment.cypher().run(query, parameters)) {
      List<AnyValue[]> read = new ArrayList<>();
      for (boolean ended = false; !ended; read.clear()) {
        ended = rows.read(Long.MAX_VALUE, read::add);
        for (AnyValue[] row : read) {
          // A test gives only true, which takes no room.
          environment
              .meter()
              .reserve(row[1] instanceof BooleanValue ? 0 : row[1].estimatedHeapUsage());
          values[offset + (int) ((NumberValue) row[0]).longValue()] = row[1];
        }
      }
      hasRun = true;
    } catch (InnerQuery.Fault fault) {
      if (tuples.isEmpty()) {
        throw refusal(fault);
      }
      validate();
      throw new CypherFailure(refusal(fault));
    }
  }

  /** Cypher's own position is in the generated query, so it would only mislead. */
  private DgeException refusal(InnerQuery.Fault failure) {

    return error(
        (position == null
                ? "The condition `"
                    + Fields.shorten(new PlainWriter(environment.pattern()).describe(subject))
                    + "` cannot be evaluated: "
                : "Cypher cannot evaluate the condition that starts here: ")
            + failure.reason(),
        failure);
  }

  private DgeException error(String problem, @Nullable Throwable original) {
    return position == null
        ? new DgeException(problem, original)
        : position.error(problem, original);
  }

  private static @Nullable TextPosition firstForeign(List<Expr> expressions) {
    List<Expr.Foreign> found = new ArrayList<>();
    for (Expr expr : expressions) {
      expr.walk(
          part -> {
            if (part instanceof Expr.Foreign foreign) {
              found.add(foreign);
            }
          });
    }
    return found.isEmpty() ? null : found.get(0).source().position();
  }
}
