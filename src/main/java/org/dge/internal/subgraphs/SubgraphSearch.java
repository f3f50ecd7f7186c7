package org.dge.internal.subgraphs;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.dge.internal.control.Meter;
import org.dge.internal.control.Tuning;
import org.dge.internal.pattern.Expansion;
import org.dge.internal.pattern.ListRules;
import org.dge.internal.pattern.Pattern;
import org.dge.internal.problem.Binding;
import org.dge.internal.problem.Constraint;
import org.dge.internal.problem.MatchDemand;
import org.dge.internal.resolve.Variant;
import org.dge.internal.run.CallDemand;
import org.dge.internal.run.Cursor;
import org.dge.internal.run.Matching;
import org.dge.internal.run.Part;

/**
 * Fills a {@link Cover}. It lists the matches for as long as enough of them bring news, which is
 * the quickest way where they are few. Then it looks for one witness for each element that is still
 * open (after Elseidy et al., "GraMi", VLDB 2014).
 */
public final class SubgraphSearch {
  /** A path of more lengths than this, or of more hops, is only listed. */
  private static final int MOST_EXPANSIONS = 64;

  private static final int MOST_EXPANDED_HOPS = 32;

  /** Listing so many matches takes about as long as planning the search for one obligation. */
  private static final int MATCHES_PER_PLAN = 4096;

  /** The search for an obligation passes over so many relationships in the time of one match. */
  private static final int RELATIONSHIPS_PER_MATCH = 4;

  private final Matching matching;
  private final Cover cover;
  private final Meter meter;
  private final Tuning tuning;

  private SubgraphSearch(Matching matching, Grouping grouping, Cover.Columns columns) {
    this.matching = matching;
    this.meter = matching.request().meter();
    this.tuning = matching.request().tuning();
    this.cover = new Cover(grouping, columns, meter);
  }

  /**
   * Covers all matches.
   *
   * @param matching with every choice of relationships, no limit and no {@code distinct}
   * @param planning gives its parts
   */
  public static Cover run(
      Matching matching,
      Function<CallDemand, List<Part>> planning,
      Grouping grouping,
      Cover.Columns columns) {
    List<Part> parts =
        planning.apply(
            new CallDemand() {
              @Override
              public MatchDemand.Use use() {
                return MatchDemand.Use.ROWS;
              }

              @Override
              public MatchDemand wanted(Variant variant) {
                return new MatchDemand(
                    use(), List.of(), MatchDemand.NO_LIMIT, variant.request().hasRowPerChoice());
              }

              @Override
              public List<Constraint> constraints(Variant variant) {
                return Orbits.orders(variant, List.of());
              }
            });
    SubgraphSearch search = new SubgraphSearch(matching, grouping, columns);
    for (Part part : parts) {
      part.load();
      if (matching.request().options().limit() != 0) {
        search.cover(part);
      }
    }
    return search.cover;
  }

  private void cover(Part part) {
    Variant variant = part.variant();
    Orbits orbits = new Orbits(variant);
    Roles roles = new Roles(variant, orbits, cover);
    List<int[]> lengths = mayWitness(variant) ? lengths(variant.pattern()) : List.of();
    long patience = Long.MAX_VALUE;
    if (!lengths.isEmpty()) {
      // An expansion has an obligation for each hop, whose search goes all the way along it.
      long effort =
          variant.pattern().repeats().isEmpty()
              ? Obligations.of(variant.problem().edges(), roles, orbits, cover).size()
              : lengths.stream()
                  .mapToLong(each -> hops(variant.pattern(), each))
                  .map(hops -> hops * hops)
                  .sum();
      patience = patience(variant, effort);
    }
    try (Cursor matches = part.open(cover.keepsRelationships())) {
      for (Binding match = matches.next(); match != null; match = matches.next()) {
        patience -= cover.add(match, roles) ? 0 : 1;
        if (patience <= 0) {
          if (lengths.stream().allMatch(each -> witness(variant.pattern(), each))) {
            return;
          }
          patience = Long.MAX_VALUE;
        }
      }
    }
  }

  /** A graph that was read around given elements holds just what the listing comes to. */
  private boolean mayWitness(Variant variant) {
    Pattern pattern = variant.pattern();
    return variant.request().graph().whole() != null
        && tuning.uses(Covering.WITNESSES)
        && !variant.request().options().namesMethod()
        && !variant.conditions().areLate()
        && variant.problem().required().stream().allMatch(one -> one.fold() == null)
        && !(cover.kind == Grouping.Kind.RELATIONSHIPS && pattern.allRelationships().isEmpty());
  }

  /** The matches without news that cost about as much as the searches for witnesses at least do. */
  private long patience(Variant variant, long effort) {
    long passed =
        variant.touching() == null ? variant.request().graph().traits().relationships() : 0;
    return tuning.threshold(
        Covering.WITNESSES, effort * (MATCHES_PER_PLAN + passed / RELATIONSHIPS_PER_MATCH));
  }

  /** Returns false if there is no better way to the expansion's witnesses than to list all. */
  private boolean witness(Pattern pattern, int[] lengths) {
    Pattern fixed =
        lengths.length == 0
            ? pattern
            : ListRules.apply(Expansion.of(pattern, lengths, meter), true, null);
    return new Witnesses(matching, fixed, cover).findAll();
  }

  /** Every choice of a number of repetitions for each repeated part, or none if they are many. */
  private static List<int[]> lengths(Pattern pattern) {
    long count = 1;
    long hops = 0;
    for (Pattern.Repeat repeat : pattern.repeats()) {
      count *= Math.max(0, repeat.max() - repeat.min() + 1L);
      hops += repeat.mostHops();
      if (count > MOST_EXPANSIONS || hops > MOST_EXPANDED_HOPS) {
        return List.of();
      }
    }
    List<int[]> all = new ArrayList<>();
    for (int number = 0; number < count; number++) {
      int[] lengths = new int[pattern.repeats().size()];
      for (int index = 0, rest = number; index < lengths.length; index++) {
        Pattern.Repeat repeat = pattern.repeats().get(index);
        int choices = repeat.max() - repeat.min() + 1;
        lengths[index] = repeat.min() + rest % choices;
        rest /= choices;
      }
      all.add(lengths);
    }
    return all;
  }

  private static int hops(Pattern pattern, int[] lengths) {
    int hops = pattern.relationships().size();
    for (int index = 0; index < lengths.length; index++) {
      hops += lengths[index] * pattern.repeats().get(index).hops();
    }
    return hops;
  }
}
