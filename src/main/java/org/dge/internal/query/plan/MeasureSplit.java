package org.dge.internal.query.plan;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.dge.internal.query.code.Compiler;
import org.dge.internal.query.code.Type;
import org.dge.internal.query.join.Demand;
import org.dge.internal.query.join.JoinPlanner;
import org.dge.internal.query.join.Statistics;
import org.dge.internal.query.step.Choices;
import org.dge.internal.query.step.Joining;
import org.dge.internal.query.step.Lines;
import org.dge.internal.query.step.Pipeline;
import org.dge.internal.query.step.Site;
import org.dge.internal.query.tree.Exprs;
import org.dge.internal.query.tree.Measure;
import org.dge.internal.query.tree.Operator;
import org.dge.internal.query.tree.Symbol;

/**
 * Aggregates that read different branches of a pattern would need every combination of those. So
 * each gets the pattern to itself, where the other branches only multiply, and the groups are then
 * put together.
 */
final class MeasureSplit {
  /** Nanoseconds below which a pattern is not worth planning several times. */
  private static final double CHEAP = 5e6;

  private static final double COST_OF_GROUP = 60;
  private static final int MOST_SHARES = 6;

  private final List<Operator> patterns;
  private final Site site;
  private final double inputRows;
  private final Statistics statistics;

  private MeasureSplit(
      List<Operator> patterns, Site site, double inputRows, Statistics statistics) {
    this.patterns = patterns;
    this.site = site;
    this.inputRows = inputRows;
    this.statistics = statistics;
  }

  /** The pipeline, split if it begins with patterns and their aggregation, and that pays. */
  static List<Operator> of(
      List<Operator> operators, Site site, double inputRows, Statistics statistics) {
    int place = 0;
    while (place < operators.size() && operators.get(place) instanceof Operator.Match) {
      place++;
    }
    if (place == 0
        || place == operators.size()
        || !(operators.get(place) instanceof Operator.Aggregate whole)
        || !site.choices().allows(Joining.SPLIT_MEASURES)) {
      return operators;
    }
    MeasureSplit split = new MeasureSplit(operators.subList(0, place), site, inputRows, statistics);
    List<Operator.Aggregate> shares = split.shares(whole);
    if (shares.size() < 2
        || shares.size() > MOST_SHARES
        || !site.choices().takes(Joining.SPLIT_MEASURES, split.pays(whole, shares))) {
      return operators;
    }
    List<Operator> changed = new ArrayList<>(split.joined(whole, shares));
    changed.addAll(operators.subList(place + 1, operators.size()));
    return changed;
  }

  /**
   * One for each set of elements that a measure reads besides the keys'. Lists with a member for
   * each row can be read side by side, so they stay together, and get their rows in one order.
   */
  private List<Operator.Aggregate> shares(Operator.Aggregate whole) {
    Set<Symbol> elements = new HashSet<>();
    patterns.forEach(pattern -> elements.addAll(pattern.gives()));
    elements.removeAll(Exprs.reads(whole.keys().stream().map(Operator.Project::value).toList()));
    Map<Set<Symbol>, List<Measure>> byElements = new LinkedHashMap<>();
    List<Measure> lists =
        whole.measures().stream().filter(own -> own.kind() == Measure.Kind.COLLECT).toList();
    boolean areAligned = !lists.stream().allMatch(Measure::distinct);
    for (Measure measure : whole.measures()) {
      List<Measure> tied = areAligned && lists.contains(measure) ? lists : List.of(measure);
      Set<Symbol> read = Exprs.reads(tied.stream().map(Measure::argument).toList());
      read.retainAll(elements);
      byElements.computeIfAbsent(read, unused -> new ArrayList<>()).add(measure);
    }
    List<Measure> indifferent = byElements.remove(Set.<Symbol>of());
    if (indifferent != null && !byElements.isEmpty()) {
      byElements.values().iterator().next().addAll(indifferent);
    }
    return byElements.values().stream()
        .map(own -> new Operator.Aggregate(whole.keys(), own))
        .toList();
  }

  private boolean pays(Operator.Aggregate whole, List<Operator.Aggregate> shares) {
    double together = cost(whole);
    return together > CHEAP && 2 * shares.stream().mapToDouble(this::cost).sum() < together;
  }

  private double cost(Operator.Aggregate aggregate) {
    List<Demand> demands =
        PipelinePlanner.demands(patterns, Demand.ofRows(List.of()).before(aggregate));
    Choices untold =
        new Choices(site.choices().tuning(), site.choices().careful(), new HashSet<>());
    Compiler compiler = site.compiler().forTrials();
    double rows = inputRows;
    double cost = 0;
    for (int place = 0; place < patterns.size(); place++) {
      Operator.Match match = (Operator.Match) patterns.get(place);
      if (match.matched() != null) {
        compiler.declare(match.matched(), Type.BOOLEAN);
      }
      JoinPlanner planner =
          new JoinPlanner(
              match,
              rows,
              statistics,
              new Site(new Pipeline(), compiler, untold, Lines.UNREAD, site.scans()));
      JoinPlanner.Outcome outcome =
          planner.estimate(
              match.isOptional() ? demands.get(place).ungrouped() : demands.get(place));
      compiler = planner.trial();
      rows = Math.max(match.isOptional() ? rows : 1, outcome.rows());
      cost += outcome.cost();
    }
    return cost + (aggregate.keys().isEmpty() ? 0 : COST_OF_GROUP * Math.pow(rows, 0.8));
  }

  /** Each share gives null for the measures of the others, which a greatest value ignores. */
  private List<Operator> joined(Operator.Aggregate whole, List<Operator.Aggregate> shares) {
    List<Operator.Branch> branches = new ArrayList<>();
    for (Operator.Aggregate share : shares) {
      branches.add(
          new Operator.Branch(
              Stream.concat(patterns.stream(), Stream.of(share)).toList(),
              whole.gives().stream()
                  .map(symbol -> share.gives().contains(symbol) ? symbol.ref() : Exprs.NULL)
                  .toList()));
    }
    return List.of(
        new Operator.Apply(branches, whole.gives(), false), whole.again(kind -> Measure.Kind.MAX));
  }
}
