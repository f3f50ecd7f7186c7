package org.dge.internal.subgraphs;

import java.util.List;
import org.dge.internal.control.MemoryScope;
import org.dge.internal.control.Meter;
import org.dge.internal.engine.sets.filter.Candidates;
import org.dge.internal.pattern.Pattern;
import org.dge.internal.problem.Binding;
import org.dge.internal.problem.Constraint;
import org.dge.internal.problem.Element;
import org.dge.internal.problem.MatchDemand;
import org.dge.internal.resolve.Variant;
import org.dge.internal.run.CallDemand;
import org.dge.internal.run.Matching;
import org.dge.internal.run.Part;
import org.dge.internal.run.Sink;

/**
 * Searches the obligations of one fixed pattern: among the filter's candidates where the structure
 * prunes, and by a walk that binds the obligation's places first where the conditions do.
 */
final class Witnesses {
  private final Matching matching;
  private final Pattern pattern;
  private final Cover cover;
  private final Part whole;
  private final Orbits orbits;
  private final Roles roles;

  Witnesses(Matching matching, Pattern pattern, Cover cover) {
    this.matching = matching;
    this.pattern = pattern;
    this.cover = cover;
    this.whole = matching.part(pattern, new AllMatches());
    this.orbits = new Orbits(whole.variant());
    this.roles = new Roles(whole.variant(), orbits, cover);
  }

  /** Returns false if it has left some obligation open, since no search suits it. */
  boolean findAll() {
    Variant variant = whole.variant();
    if (!variant.isSatisfiable()) {
      return true;
    }
    List<Obligation> obligations = Obligations.of(variant.problem().edges(), roles, orbits, cover);
    Candidates candidates =
        variant.request().tuning().uses(Covering.TWIN_LISTS) && TwinSearch.suits(variant.problem())
            ? whole.filter()
            : null;
    if (candidates == null) {
      return obligations.stream()
          .allMatch(obligation -> obligation.isMet().getAsBoolean() || walk(obligation));
    }
    int[] twins = orbits.twins();
    for (Obligation obligation : obligations) {
      if (!candidates.exhausted() && !obligation.isMet().getAsBoolean()) {
        MemoryScope memory = new MemoryScope(variant.request().meter().guard());
        new TwinSearch(variant.problem(), candidates, twins, obligation, new Meter(memory))
            .run(match -> add(match, variant));
        memory.settle(0);
      }
    }
    return true;
  }

  private boolean walk(Obligation obligation) {
    Part part = matching.part(pattern, new OneEach(obligation.reads()));
    if (part.walks()) {
      part.fill(new WitnessSink(obligation, part.variant()));
    }
    return part.walks();
  }

  private boolean add(Binding match, Variant of) {
    of.conditions().verify(match);
    return cover.add(match, roles);
  }

  /** Only its filter is ever run, so it must not be priced as if each match were visited. */
  private record AllMatches() implements CallDemand {
    @Override
    public MatchDemand.Use use() {
      return MatchDemand.Use.TOTALS;
    }

    @Override
    public MatchDemand wanted(Variant variant) {
      return new MatchDemand(use(), List.of(), MatchDemand.NO_LIMIT, false);
    }
  }

  /** One match for each way to fill some places. */
  private record OneEach(List<Element> places) implements CallDemand {
    @Override
    public MatchDemand.Use use() {
      return MatchDemand.Use.ROWS;
    }

    @Override
    public MatchDemand wanted(Variant variant) {
      return new MatchDemand(use(), places, 1, true);
    }

    @Override
    public List<Constraint> constraints(Variant variant) {
      return Orbits.orders(variant, places);
    }
  }

  private final class WitnessSink implements Sink {
    private final Obligation obligation;
    private final Variant variant;

    WitnessSink(Obligation obligation, Variant variant) {
      this.obligation = obligation;
      this.variant = variant;
    }

    /** The next match costs little, and while they bring news, each may spare a search. */
    @Override
    public boolean add(Binding match, long count) {
      return Witnesses.this.add(match, variant);
    }

    @Override
    public boolean wants(Binding match) {
      return obligation.isOpen().test(match);
    }

    @Override
    public long limit() {
      return obligation.isMet().getAsBoolean() ? 0 : 1;
    }

    @Override
    public boolean forks() {
      return false;
    }

    @Override
    public Sink fork(Meter meter) {
      throw new UnsupportedOperationException();
    }

    @Override
    public void join(Sink forked) {
      throw new UnsupportedOperationException();
    }
  }
}
