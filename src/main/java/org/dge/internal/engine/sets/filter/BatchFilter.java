package org.dge.internal.engine.sets.filter;

import java.util.function.BiConsumer;
import java.util.function.Supplier;
import org.dge.internal.control.Meter;
import org.dge.internal.control.Tuning;
import org.dge.internal.engine.sets.query.QueryGraph;
import org.jspecify.annotations.Nullable;

/**
 * Filters the queries that a batch of updates gives, one for each place that an update can take.
 * Near a few updates each has its own small filter. Where they reach much of the graph, the pattern
 * is filtered once, and each search starts from its updates within those candidates.
 */
public final class BatchFilter {
  /** A candidate costs more near updates, where arcs have conditions, than in the plain pattern. */
  private static final int LOCAL_COST = 2;

  private final Supplier<QueryGraph> plain;
  private final boolean findsRings;
  private final Tuning tuning;
  private int placesLeft;
  private @Nullable Filtered shared;

  /**
   * {@code plain} gives the pattern without any update. All of a place's matches are its own too.
   */
  public BatchFilter(Supplier<QueryGraph> plain, int places, boolean findsRings, Tuning tuning) {
    this.plain = plain;
    this.placesLeft = places;
    this.findsRings = findsRings;
    this.tuning = tuning;
  }

  public Filtered run(QueryGraph place, BiConsumer<QueryGraph, Candidates> readAhead, Meter meter) {
    Seeder seeder = Filter.FGQL.seeder(place, tuning, meter);
    if (shared == null) {
      Candidates near = seeder.seed();
      if (!pays(place, near)) {
        return Filtered.of(
            Filter.FGQL.refine(
                place, seeder, near, seeded -> readAhead.accept(place, seeded), meter));
      }
      shared = filterPlain(readAhead, meter);
    }
    return shared.candidates().exhausted()
        ? shared
        : new Filtered(seeder.within(shared.candidates()), true, shared.rings());
  }

  private boolean pays(QueryGraph place, Candidates near) {
    long reached = 0;
    long labelled = 0;
    for (int vertex = 0; vertex < place.size(); vertex++) {
      reached += near.size(vertex);
      labelled += place.vertices().get(vertex).labelled(place.graph());
    }
    int places = placesLeft--;
    return tuning.forced()
        || (!near.exhausted() && places > 1 && LOCAL_COST * reached * places > labelled);
  }

  private Filtered filterPlain(BiConsumer<QueryGraph, Candidates> readAhead, Meter meter) {
    QueryGraph query = plain.get();
    Candidates candidates =
        Filter.FGQL.run(query, tuning, seeded -> readAhead.accept(query, seeded), meter);
    Rings rings =
        findsRings
                && !candidates.exhausted()
                && (tuning.forced() || Rings.price(query, candidates) > 0)
            ? Rings.find(query, candidates, tuning, meter)
            : null;
    return new Filtered(rings == null ? candidates : rings.candidates(), true, rings);
  }
}
