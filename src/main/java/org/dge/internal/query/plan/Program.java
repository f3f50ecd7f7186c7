package org.dge.internal.query.plan;

import java.util.List;
import java.util.function.Supplier;
import org.dge.internal.control.Meter;
import org.dge.internal.query.code.Cell;
import org.dge.internal.query.code.Code;
import org.dge.internal.query.code.Compiler;
import org.dge.internal.query.code.Type;
import org.dge.internal.query.data.Dataset;
import org.dge.internal.query.join.Demand;
import org.dge.internal.query.join.Statistics;
import org.dge.internal.query.step.Choices;
import org.dge.internal.query.step.Lines;
import org.dge.internal.query.step.Pipeline;
import org.dge.internal.query.step.Site;
import org.dge.internal.query.step.Step;
import org.dge.internal.query.tree.Operator;
import org.dge.internal.query.tree.Symbol;
import org.jspecify.annotations.Nullable;
import org.neo4j.values.AnyValue;
import org.neo4j.values.virtual.MapValue;

/** One part of a query, planned on one call's data and ready to run once. */
public final class Program {
  private static final long FEW_ROWS = 10_000;

  private final Step head;
  private final boolean isBounded;

  /**
   * What a part is planned with.
   *
   * @param threads claims as many threads as the call may have, and says how many
   */
  public record Setting(
      Dataset data,
      Meter meter,
      MapValue parameters,
      Choices choices,
      Lines lines,
      @Nullable Profile profile,
      java.util.function.IntSupplier threads) {}

  /** Takes a row so many times, and returns whether more are wanted. */
  public interface Output {
    boolean take(AnyValue[] row, long times);
  }

  /** {@code input} gives rows with a value for each of the {@code inputs}, and then null. */
  public Program(
      Operator.Branch branch,
      List<Symbol> inputs,
      @Nullable Supplier<AnyValue @Nullable []> input,
      Output output,
      Setting setting) {

    Statistics statistics = new Statistics(setting.data);
    PipelinePlanner planner =
        planner(
            setting,
            setting.meter,
            Site.wholeScans(setting.meter),
            input == null ? 1 : 100,
            statistics);
    planner.setProfile(setting.profile);
    if (input != null) {
      addInput(inputs, input, planner.site());
    }
    List<Operator> operators =
        input == null
            ? MeasureSplit.of(branch.body(), planner.site(), 1, statistics)
            : branch.body();
    List<Demand> demands = PipelinePlanner.demands(operators, Demand.ofRows(branch.results()));
    int lastBlocking = lastBlocking(operators);
    int place =
        input == null && lastBlocking >= 0
            ? addBeginning(operators, demands, planner, statistics, setting)
            : 0;
    for (; place < operators.size(); place++) {
      // Once a row has gone out, the run cannot be started again.
      if (place > lastBlocking && !planner.site().choices().careful()) {
        planner.beCareful();
      }
      planner.add(operators.get(place), demands.get(place));
    }
    Compiler compiler = planner.site().compiler();
    Code[] results = branch.results().stream().map(compiler::compile).toArray(Code[]::new);
    this.head =
        planner
            .site()
            .pipeline()
            .end(
                Step.end(
                    weight -> {
                      AnyValue[] row = new AnyValue[results.length];
                      for (int column = 0; column < row.length; column++) {
                        row[column] = results[column].value();
                      }
                      return output.take(row, weight);
                    }));
    this.isBounded = isBounded(operators, compiler);
  }

  public void run() {
    head.push(1);
  }

  /** Whether it gives so few rows that they can all wait for their reader. */
  public boolean isBounded() {
    return isBounded;
  }

  static PipelinePlanner planner(
      Setting setting, Meter meter, Site.Scans scans, double rows, Statistics statistics) {
    Compiler compiler =
        new Compiler(
            setting.data,
            meter,
            setting.parameters,
            (subquery, outer) -> {
              throw new IllegalStateException("Only a pipeline plans a subquery");
            });
    return new PipelinePlanner(
        new Site(new Pipeline(), compiler, setting.choices, setting.lines, scans),
        rows,
        statistics,
        true);
  }

  /** Plans the first operators in a special way if there is one, and returns how many. */
  private static int addBeginning(
      List<Operator> operators,
      List<Demand> demands,
      PipelinePlanner planner,
      Statistics statistics,
      Setting setting) {
    int sort = TopByBounds.placeOfSort(operators);
    TopByBounds bounds =
        sort < 0
            ? null
            : TopByBounds.add(operators, sort, demands.get(0), planner.site(), statistics);
    if (bounds == null) {
      return Parallel.add(operators, demands, planner, statistics, setting);
    }
    for (int place = 1; place < sort; place++) {
      planner.add(operators.get(place), demands.get(place));
    }
    planner.addTop((Operator.Top) operators.get(sort), demands.get(sort), bounds);
    return sort + 1;
  }

  private static void addInput(
      List<Symbol> inputs, Supplier<AnyValue @Nullable []> input, Site site) {
    Cell[] cells =
        inputs.stream()
            .map(symbol -> site.compiler().declare(symbol, Type.ANY, Code.Facts.UNKNOWN))
            .toArray(Cell[]::new);
    site.pipeline()
        .addLoop(
            new Step() {
              @Override
              public boolean push(long weight) {
                for (AnyValue[] row = input.get(); row != null; row = input.get()) {
                  site.compiler().meter.tick(16);
                  for (int place = 0; place < cells.length; place++) {
                    cells[place].object = row[place];
                  }
                  if (!next.push(1)) {
                    return false;
                  }
                }
                return true;
              }
            },
            known -> false);
  }

  /** The last operator that is certain to give no row before it has had all of its own, or -1. */
  private static int lastBlocking(List<Operator> operators) {
    int place = operators.size() - 1;
    while (place >= 0
        && !(operators.get(place) instanceof Operator.Top top && !top.order().isEmpty())
        && !isTotal(operators.get(place))) {
      place--;
    }
    return place;
  }

  private static boolean isTotal(Operator operator) {
    return operator instanceof Operator.Aggregate aggregate
        && aggregate.keys().isEmpty()
        && !aggregate.measures().isEmpty();
  }

  /** Whether the pipeline gives only a total, or the first few rows of an order. */
  static boolean isBounded(List<Operator> operators, Compiler compiler) {
    boolean bounded = false;
    for (Operator operator : operators) {
      if (operator instanceof Operator.Match
          || operator instanceof Operator.Unwind
          || operator instanceof Operator.Apply) {
        bounded = false;
      }
      bounded |=
          isTotal(operator)
              || (operator instanceof Operator.Top top
                  && !top.order().isEmpty()
                  && PipelinePlanner.count(top.limit(), Long.MAX_VALUE, compiler) <= FEW_ROWS);
    }
    return bounded;
  }
}
