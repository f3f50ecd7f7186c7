package org.dge.internal.run;

import static java.util.Objects.requireNonNull;

import java.util.function.BiConsumer;
import org.dge.internal.control.Meter;
import org.dge.internal.control.Phase;
import org.dge.internal.engine.algebra.Motif;
import org.dge.internal.engine.sets.Search;
import org.dge.internal.engine.sets.filter.BatchFilter;
import org.dge.internal.engine.sets.filter.CandidateDomains;
import org.dge.internal.engine.sets.filter.Candidates;
import org.dge.internal.engine.sets.filter.Filtered;
import org.dge.internal.engine.sets.query.Matches;
import org.dge.internal.engine.sets.query.QueryGraph;
import org.dge.internal.engine.sets.query.RelationshipChoices;
import org.dge.internal.engine.sets.search.Strategy;
import org.dge.internal.expression.Conditions;
import org.dge.internal.planner.Plan;
import org.dge.internal.problem.Binding;
import org.dge.internal.problem.Counts;
import org.dge.internal.problem.MatchDemand;
import org.dge.internal.problem.NodeCounts;
import org.dge.internal.problem.Statistics;
import org.dge.internal.resolve.Request;
import org.dge.internal.resolve.Variant;
import org.jspecify.annotations.Nullable;

/** Runs the paper's matcher, alone or in a race with the algebra. */
final class SetEngine implements Engine {
  private final Plan.Sets plan;
  private final boolean races;
  private final boolean everyChoice;
  private final Variant variant;
  private final Request request;
  private final QueryGraph query;
  private final @Nullable BatchFilter batch;
  private @Nullable Filtered candidates;

  /** {@code batch} is the filter that it shares with the other places of a union, if any. */
  SetEngine(
      Plan.Sets plan,
      boolean races,
      boolean everyChoice,
      Variant variant,
      @Nullable BatchFilter batch) {
    this.batch = batch;
    this.plan = plan;
    this.races = races;
    this.everyChoice = everyChoice;
    this.variant = variant;
    this.request = variant.request();
    this.query = new QueryGraph(variant.problem(plan.place()));
  }

  @Override
  public void load() {
    if (candidates == null) {
      candidates = filter(request.meter());
    }
  }

  Candidates filtered() {
    load();
    return requireNonNull(candidates).candidates();
  }

  @Override
  public long candidates(int vertex) {
    return requireNonNull(candidates).candidates().size(vertex);
  }

  @Override
  public int exhaustedVertex(int vertices) {
    return requireNonNull(candidates).candidates().exhaustedVertex();
  }

  @Override
  public Cursor open(boolean needsRelationships, int threads) {
    Filtered left = requireNonNull(candidates);
    return left.exhausted()
        ? Cursor.EMPTY
        : new Choosing(search(left, threads, request.meter()).matches(), needsRelationships);
  }

  @Override
  public Statistics fill(Sink sink, MatchDemand wanted, int threads) {
    if (wanted.use() == MatchDemand.Use.ROWS) {
      return Engine.super.fill(sink, wanted, threads);
    }
    Binding binding = query.newBinding(request.meter());
    if (wanted.reads().isEmpty()) {
      Search.Tally tally =
          wanted.use() == MatchDemand.Use.TOTALS && !everyChoice
              ? count(sink.limit(), threads)
              : visit(sink.limit(), threads);
      sink.add(binding, tally.count());
      return tally.statistics();
    }
    if (everyChoice
        || plan.strategy() != Strategy.ADAPTIVE
        || wanted.reads().size() > 1
        || !wanted.reads().get(0).isNode()) {
      return Engine.super.fill(sink, wanted, threads);
    }
    int vertex = wanted.reads().get(0).index();
    NodeCounts counts = countEach(vertex, sink.limit(), threads);
    for (int i = 0; i < counts.counts().length; i++) {
      binding.nodes[vertex] = counts.nodes()[i];
      if (counts.counts()[i] != 0) {
        sink.add(binding, counts.counts()[i]);
      }
    }
    return Statistics.NONE;
  }

  private Search.Tally visit(long limit, int threads) {
    load();
    Filtered left = requireNonNull(candidates);
    return left.exhausted()
        ? Search.Tally.NONE
        : search(left, threads, request.meter()).visit(limit, everyChoice);
  }

  private Search.Tally count(long limit, int threads) {
    return race(Motif.WHOLE, limit, threads)
        .run(
            (count, meter) -> {
              Filtered left = filter(meter);
              return left.exhausted() ? Search.Tally.NONE : search(left, count, meter).count(limit);
            },
            (motif, meter) ->
                new Search.Tally(
                    Counts.capped(
                        motif.count(variant.distinctness().symmetries(), threads, meter), limit),
                    Statistics.NONE));
  }

  private NodeCounts countEach(int vertex, long limit, int threads) {
    return race(vertex, limit, threads)
        .run(
            (count, meter) -> {
              Filtered left = filter(meter);
              return left.exhausted()
                  ? NodeCounts.NONE
                  : search(left, count, meter).countEach(vertex, limit);
            },
            (motif, meter) -> motif.countEach(variant.distinctness().symmetries(), threads, meter));
  }

  private CountRace race(int root, long limit, int threads) {
    return new CountRace(
        query, root, races ? Motif.preparation(query) : -1, limit, threads, request);
  }

  /** The filter is this engine's load stage: it reads values as it comes to them. */
  private Filtered filter(Meter meter) {
    Conditions conditions = variant.conditions();
    BiConsumer<QueryGraph, Candidates> readAhead =
        (own, seeded) -> conditions.loadForFilter(new CandidateDomains(own, seeded, meter));
    return request
        .sources()
        .properties()
        .loading(
            () -> {
              meter.guard().enterPhase(Phase.FILTERING);
              Filtered left =
                  batch != null
                      ? batch.run(query, readAhead, meter)
                      : Filtered.of(
                          plan.filter()
                              .run(
                                  query,
                                  request.tuning(),
                                  seeded -> readAhead.accept(query, seeded),
                                  meter));
              if (!left.exhausted()) {
                meter.guard().enterPhase(Phase.READING_PROPERTIES);
                conditions.loadForSearch(new CandidateDomains(query, left.candidates(), meter));
              }
              return left;
            });
  }

  private Search search(Filtered left, int threads, Meter meter) {
    meter.guard().enterPhase(Phase.SEARCHING);
    return new Search(query, left, plan.strategy(), request.tuning(), threads, meter);
  }

  /** Gives each node mapping its relationships. */
  private final class Choosing implements Cursor {
    private final Matches matches;
    private final boolean needsRelationships;
    private final Binding binding = query.newBinding(request.meter());
    private final RelationshipChoices choices =
        new RelationshipChoices(query, binding, request.meter());
    private boolean choosing;

    Choosing(Matches matches, boolean needsRelationships) {
      this.matches = matches;
      this.needsRelationships = needsRelationships;
    }

    @Override
    public @Nullable Binding next() {
      if (!(choosing && choices.chooseNext())) {
        choosing = false;
        if (!matches.next(binding.nodes)) {
          return null;
        }
        choosing = everyChoice;
        if (everyChoice) {
          choices.chooseFirst();
        } else if (needsRelationships || variant.conditions().sawError()) {
          choices.chooseAny();
        }
      }
      return binding;
    }

    @Override
    public Statistics statistics() {
      return matches.statistics();
    }

    @Override
    public void close() {
      matches.close();
    }
  }
}
