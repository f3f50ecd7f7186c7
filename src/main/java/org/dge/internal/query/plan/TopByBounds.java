package org.dge.internal.query.plan;

import static java.util.Objects.requireNonNull;

import it.unimi.dsi.fastutil.longs.LongArrays;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dge.internal.column.Column;
import org.dge.internal.query.code.Code;
import org.dge.internal.query.code.Compiler;
import org.dge.internal.query.code.Type;
import org.dge.internal.query.data.Dataset;
import org.dge.internal.query.join.Demand;
import org.dge.internal.query.join.JoinPlanner;
import org.dge.internal.query.join.Statistics;
import org.dge.internal.query.step.Joining;
import org.dge.internal.query.step.Lines;
import org.dge.internal.query.step.Pipeline;
import org.dge.internal.query.step.Site;
import org.dge.internal.query.step.Sort;
import org.dge.internal.query.step.Step;
import org.dge.internal.query.tree.Expr;
import org.dge.internal.query.tree.Exprs;
import org.dge.internal.query.tree.Fn;
import org.dge.internal.query.tree.Operator;
import org.dge.internal.query.tree.Symbol;
import org.jspecify.annotations.Nullable;

/**
 * Gives a pattern's matches to a sort with a limit, those with the most extreme properties first,
 * and stops once the sort key's bounds say that no other can be wanted (after Fagin, Lotem and
 * Naor, 2001). Each slice is a join of its own, which is planned when the sort's threshold for it
 * is known.
 */
final class TopByBounds extends Step {
  private static final int GROWTH = 8;
  private static final int MOST_PROPERTIES = 6;
  private static final int BISECTIONS = 40;
  private static final double MANY_ROWS = 300_000;
  private static final long LARGEST_LIMIT = 100_000;

  private final Operator.Match match;
  private final Demand demand;
  private final Expr key;
  private final Type keyType;
  private final boolean descending;
  private final List<Axis> axes;
  private final Site site;
  private final Compiler trial;
  private final Statistics statistics;
  private final Map<Symbol, Code> outputs = new LinkedHashMap<>();
  private @Nullable Sort sort;

  /**
   * One property that the key reads.
   *
   * @param sample some of its values' bits, the most promising first
   */
  @SuppressWarnings("ArrayRecordComponent")
  private record Axis(
      Expr property, Type type, Column.Facts facts, boolean highIsBetter, long[] sample) {
    double number(long bits) {
      return type == Type.FLOAT ? Double.longBitsToDouble(bits) : (double) bits;
    }

    /** The values that are no more promising than the sample's at this place, or all for -1. */
    Interval upTo(int place) {
      double edge =
          place < 0 ? (highIsBetter ? facts.most() : facts.least()) : number(sample[place]);
      return Interval.around(edge, highIsBetter ? facts.least() : facts.most());
    }
  }

  private TopByBounds(
      Operator.Match match,
      Demand demand,
      Expr key,
      boolean descending,
      List<Axis> axes,
      Site site,
      Compiler trial,
      Statistics statistics) {
    this.match = match;
    this.demand = demand;
    this.key = key;
    this.keyType = trial.compile(key).type();
    this.descending = descending;
    this.axes = axes;
    this.site = site;
    this.trial = trial;
    this.statistics = statistics;
  }

  /**
   * The place of the sort, if the pipeline begins with a pattern, values, and a sort with a limit.
   */
  static int placeOfSort(List<Operator> operators) {
    int place = 1;
    while (place < operators.size() && operators.get(place) instanceof Operator.Project) {
      place++;
    }
    return place < operators.size()
            && operators.get(0) instanceof Operator.Match match
            && !match.isOptional()
            && match.reads().isEmpty()
            && operators.get(place) instanceof Operator.Top top
            && !top.order().isEmpty()
            && top.limit() != null
        ? place
        : -1;
  }

  /** Adds the step, unless the key has no bounds or the matches are few. Then it returns null. */
  static @Nullable TopByBounds add(
      List<Operator> operators, int sortPlace, Demand demand, Site site, Statistics statistics) {
    Operator.Match match = (Operator.Match) operators.get(0);
    Operator.Top top = (Operator.Top) operators.get(sortPlace);
    Expr key = top.order().get(0).value();
    for (int place = sortPlace - 1; place > 0 && Exprs.parts(key).count() < 500; place--) {
      Operator.Project named = (Operator.Project) operators.get(place);
      key = Exprs.substitute(key, Map.of(named.symbol(), named.value()));
    }
    if (site.choices().careful()
        || !site.choices().wants(Joining.TOP_BY_BOUNDS, match.links().size() > 1)
        || !match.gives().containsAll(Exprs.reads(key))
        || Exprs.isCostly(key)
        || PipelinePlanner.count(top.limit(), 0, site.compiler()) > LARGEST_LIMIT) {
      return null;
    }
    JoinPlanner plain = new JoinPlanner(match, 1, statistics, site.inner());
    Compiler trial = plain.trial();
    boolean descending = top.order().get(0).descending();
    List<Axis> axes = axes(key, descending, trial);
    Type type = trial.compile(key).type();
    if (axes == null
        || (!type.isExact() && type != Type.FLOAT)
        || !site.choices()
            .takes(Joining.TOP_BY_BOUNDS, plain.estimate(demand).rows() > MANY_ROWS)) {
      return null;
    }
    TopByBounds step =
        new TopByBounds(match, demand, key, descending, axes, site, trial, statistics);
    site.lines()
        .add(
            () ->
                "Match "
                    + match.links()
                    + " in slices, from the extremes of "
                    + axes.stream().map(Axis::property).toList()
                    + ", until no other match can win");
    for (Symbol symbol : demand.live()) {
      Code code = trial.code(symbol);
      site.compiler().declare(symbol, code.type(), code.facts());
      step.outputs.put(symbol, site.compiler().code(symbol));
    }
    site.pipeline().addLoop(step, known -> false);
    return step;
  }

  void follow(Sort own) {
    sort = own;
  }

  @Override
  public boolean push(long weight) {
    List<Expr> present = new ArrayList<>();
    for (Axis axis : axes) {
      if (axis.facts.gaps()) {
        run(Stream.concat(present.stream(), Stream.of(Fn.IS_NULL.of(axis.property))).toList());
        present.add(Fn.NOT.of(Fn.IS_NULL.of(axis.property)));
      }
    }
    int[] done = new int[axes.size()];
    Arrays.fill(done, -1);
    for (int part = Dataset.SAMPLES / 2; part >= GROWTH && mayWin(box(done)); part /= GROWTH) {
      for (int place = 0; place < done.length && mayWin(box(done)); place++) {
        Axis axis = axes.get(place);
        int cut = Math.min(axis.sample.length - 1, axis.sample.length / part + 1);
        if (done[place] < 0 || axis.sample[cut] != axis.sample[done[place]]) {
          run(slice(done, compare(Fn.LESS, axis, literal(axis, axis.sample[cut]), true)));
          done[place] = cut;
        }
      }
    }
    if (mayWin(box(done))) {
      run(slice(done, Exprs.TRUE));
    }
    return true;
  }

  /** What has not been seen, without what cannot win. */
  private List<Expr> slice(int[] done, Expr further) {
    List<Expr> tests = new ArrayList<>(Exprs.conjuncts(further));
    for (int place = 0; place < done.length; place++) {
      Axis axis = axes.get(place);
      if (done[place] >= 0) {
        tests.add(compare(Fn.AT_MOST, axis, literal(axis, axis.sample[done[place]]), false));
      } else if (axis.facts.gaps()) {
        tests.add(Fn.NOT.of(Fn.IS_NULL.of(axis.property)));
      }
      Double floor = floor(axis, box(done));
      // Zeros have an order of their own, and an integer near the floor may not be a double.
      if (floor != null && floor != 0) {
        double safe =
            axis.highIsBetter ? Math.floor(Math.nextDown(floor)) : Math.ceil(Math.nextUp(floor));
        long bits = axis.type == Type.FLOAT ? Double.doubleToLongBits(floor) : (long) safe;
        tests.add(compare(Fn.AT_MOST, axis, literal(axis, bits), true));
      }
    }
    return tests;
  }

  /** A value of the property such that no match with a less promising one can win, or null. */
  private @Nullable Double floor(Axis axis, Map<Expr, Interval> box) {
    Interval whole = requireNonNull(box.get(axis.property));
    double worst = axis.highIsBetter ? whole.least() : whole.most();
    double loses = worst;
    double wins = axis.highIsBetter ? whole.most() : whole.least();
    for (int step = 0; step < BISECTIONS; step++) {
      double middle = loses / 2 + wins / 2;
      box.put(axis.property, Interval.around(worst, middle));
      if (mayWin(box)) {
        wins = middle;
      } else {
        loses = middle;
      }
    }
    return loses == worst ? null : loses;
  }

  private Map<Expr, Interval> box(int[] done) {
    Map<Expr, Interval> box = new HashMap<>();
    for (int place = 0; place < done.length; place++) {
      box.put(axes.get(place).property, axes.get(place).upTo(done[place]));
    }
    return box;
  }

  private boolean mayWin(Map<Expr, Interval> box) {
    long bits = requireNonNull(sort).threshold();
    Interval bounds = bits == Type.NULL ? null : Interval.of(key, box, trial);
    double threshold = keyType == Type.FLOAT ? Double.longBitsToDouble(bits) : (double) bits;
    return bounds == null || !(descending ? bounds.most() < threshold : bounds.least() > threshold);
  }

  private void run(List<Expr> tests) {
    Site inner =
        new Site(
            new Pipeline(), site.compiler().fork(), site.choices(), Lines.UNREAD, site.scans());
    new JoinPlanner(
            match.where(Stream.concat(match.conditions().stream(), tests.stream()).toList()),
            1,
            statistics,
            inner)
        .add(demand);
    outputs.forEach(
        (symbol, output) ->
            inner
                .pipeline()
                .add(
                    Step.assign(
                        inner.compiler().code(symbol).into(output.ownCell(), output.type()))));
    inner.pipeline().end(Step.end(next::push)).push(1);
  }

  /** The test that the property is more, or less, promising than the value. */
  private static Expr compare(Fn function, Axis axis, Expr value, boolean more) {
    return axis.highIsBetter == more
        ? function.of(value, axis.property)
        : function.of(axis.property, value);
  }

  private Expr literal(Axis axis, long bits) {
    return new Expr.Literal(axis.type.value(bits, trial.data.graph));
  }

  private static @Nullable List<Axis> axes(Expr key, boolean descending, Compiler trial) {
    List<Axis> axes = new ArrayList<>();
    Map<Expr, Interval> medians = new HashMap<>();
    for (Expr part : Exprs.parts(key).distinct().toList()) {
      Type type =
          part instanceof Expr.Property && part.operand(0) instanceof Expr.Ref
              ? trial.compile(part).type()
              : Type.ANY;
      if (type == Type.FLOAT || (type.isExact() && (type == Type.INTEGER || part.equals(key)))) {
        boolean ofNode = trial.compile(part.operand(0)).type() == Type.NODE;
        String name = ((Expr.Property) part).key();
        long[] sample = trial.data.sample(ofNode, name);
        if (sample.length == 0) {
          return null;
        }
        Axis axis =
            new Axis(
                part, type, requireNonNull(trial.data.column(ofNode, name)).facts(), false, sample);
        axes.add(axis);
        medians.put(part, Interval.around(axis.number(sample[sample.length / 2])));
      }
    }
    Map<Expr, Interval> whole =
        axes.stream().collect(Collectors.toMap(Axis::property, axis -> axis.upTo(-1)));
    if (axes.isEmpty() || axes.size() > MOST_PROPERTIES || Interval.of(key, whole, trial) == null) {
      return null;
    }
    return axes.stream().map(axis -> oriented(axis, key, descending, medians, trial)).toList();
  }

  private static Axis oriented(
      Axis axis, Expr key, boolean descending, Map<Expr, Interval> medians, Compiler trial) {
    Map<Expr, Interval> box = new HashMap<>(medians);
    box.put(axis.property, Interval.around(axis.facts.least()));
    Interval low = Interval.of(key, box, trial);
    box.put(axis.property, Interval.around(axis.facts.most()));
    Interval high = Interval.of(key, box, trial);
    boolean rises =
        low == null || high == null || high.least() + high.most() >= low.least() + low.most();
    return rises == descending
        ? new Axis(
            axis.property, axis.type, axis.facts, true, LongArrays.reverse(axis.sample.clone()))
        : axis;
  }
}
