package org.dge.internal.plan;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.Set;
import org.dge.internal.control.Meter;
import org.dge.internal.control.Phase;
import org.dge.internal.engine.algebra.Motif;
import org.dge.internal.engine.sets.Search;
import org.dge.internal.engine.sets.filter.CandidateDomains;
import org.dge.internal.engine.sets.filter.Candidates;
import org.dge.internal.engine.sets.query.Matches;
import org.dge.internal.engine.sets.query.Query;
import org.dge.internal.engine.sets.query.RelationshipChoices;
import org.dge.internal.engine.sets.search.Strategy;
import org.dge.internal.engine.sets.search.prune.Tuning;
import org.dge.internal.engine.walk.Inequality;
import org.dge.internal.engine.walk.Walker;
import org.dge.internal.expression.Conditions;
import org.dge.internal.problem.Binding;
import org.dge.internal.problem.Counts;
import org.dge.internal.problem.NodeCounts;
import org.dge.internal.problem.Statistics;
import org.dge.internal.symmetry.Orderings;
import org.jspecify.annotations.Nullable;

/** The paper's matcher, for a fixed pattern: a filter, and then a search over sets of nodes. */
final class SetEngine implements Engine {
  private final Resolver resolver;
  private final Setting setting;
  private final Conditions conditions;
  private final Orderings orderings;
  private final Query query;
  private @Nullable Candidates candidates;

  SetEngine(Resolver resolver, Orderings orderings) {
    this.resolver = resolver;
    this.setting = resolver.setting();
    this.conditions = resolver.conditions();
    this.orderings = orderings;
    this.query = resolver.query(orderings);
  }

  @Override
  public void prepare() {
    if (candidates == null) {
      candidates = filter(setting.meter());
    }
  }

  @Override
  public long candidates(int vertex) {
    return requireNonNull(candidates).size(vertex);
  }

  @Override
  public int exhaustedVertex() {
    return requireNonNull(candidates).exhaustedVertex();
  }

  @Override
  public Set<Inequality.Key> sought() {
    return Set.of();
  }

  @Override
  public Cursor open(Walker.Rows rows, boolean needsRelationships, int threads) {
    return exhaustedVertex() >= 0
        ? Cursor.EMPTY
        : new Choosing(
            search(requireNonNull(candidates), threads, setting.meter()).matches(),
            rows != Walker.Rows.ONE,
            needsRelationships);
  }

  @Override
  public Search.Tally visit(long limit) {
    return exhaustedVertex() >= 0
        ? Search.Tally.NONE
        : search(requireNonNull(candidates), setting.threads(), setting.meter())
            .visit(limit, setting.hasRowPerChoice());
  }

  @Override
  public long count(long limit) {
    if (setting.hasRowPerChoice()) {
      prepare();
      return visit(limit).count();
    }
    return new CountRace(query, Motif.WHOLE, setting)
        .run(
            new CountRace.Ways<Long>() {
              @Override
              public Long search(int threads, Meter meter) {
                Candidates left = filter(meter);
                return left.exhausted()
                    ? 0
                    : SetEngine.this.search(left, threads, meter).count(limit).count();
              }

              @Override
              public Long compute(Motif motif, int threads, Meter meter) {
                return Counts.capped(motif.count(orderings.symmetries(), threads, meter), limit);
              }
            });
  }

  @Override
  public boolean countBy(Groups groups) {
    int[] grouped = resolver.grouped();
    if (setting.hasRowPerChoice()
        || setting.options().search() != Strategy.ADAPTIVE
        || Arrays.stream(grouped).distinct().count() > 1) {
      return false;
    }
    NodeCounts counts =
        new CountRace(query, grouped[0], setting)
            .run(
                new CountRace.Ways<NodeCounts>() {
                  @Override
                  public NodeCounts search(int threads, Meter meter) {
                    Candidates left = filter(meter);
                    return left.exhausted()
                        ? NodeCounts.NONE
                        : SetEngine.this
                            .search(left, threads, meter)
                            .countEach(grouped[0], groups.limit());
                  }

                  @Override
                  public NodeCounts compute(Motif motif, int threads, Meter meter) {
                    return motif.countEach(orderings.symmetries(), threads, meter);
                  }
                });
    for (int i = 0; i < counts.counts().length; i++) {
      int node = counts.nodes()[i];
      if (counts.counts()[i] != 0) {
        groups.add(grouped, vertex -> node, counts.counts()[i]);
      }
    }
    return true;
  }

  private Candidates filter(Meter meter) {
    setting.enterPhase(Phase.FILTERING);
    Candidates left =
        setting
            .options()
            .filter()
            .run(
                query,
                seeded -> conditions.readAheadForFilter(new CandidateDomains(query, seeded, meter)),
                meter);
    if (!left.exhausted()) {
      setting.enterPhase(Phase.READING_PROPERTIES);
      conditions.readAheadForSearch(new CandidateDomains(query, left, meter));
    }
    return left;
  }

  private Search search(Candidates left, int threads, Meter meter) {
    setting.enterPhase(Phase.SEARCHING);
    if (threads > 1) {
      setting.properties().seal(true);
    }
    return new Search(query, left, setting.options().search(), Tuning.DEFAULT, threads, meter);
  }

  /** Gives each node mapping its relationships. */
  private final class Choosing implements Cursor {
    private final Matches matches;
    private final boolean everyChoice;
    private final boolean needsRelationships;
    private final Binding binding = query.newBinding(setting.meter());
    private final RelationshipChoices choices =
        new RelationshipChoices(query, binding, setting.meter());
    private boolean choosing;

    Choosing(Matches matches, boolean everyChoice, boolean needsRelationships) {
      this.matches = matches;
      this.everyChoice = everyChoice;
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
        } else if (needsRelationships || conditions.sawError()) {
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
