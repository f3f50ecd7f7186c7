package org.dge.internal.run;

import static java.util.Objects.requireNonNull;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.dge.internal.expression.Conditions;
import org.dge.internal.planner.Plan;
import org.dge.internal.problem.Binding;
import org.dge.internal.problem.Element;
import org.dge.internal.problem.Touching;
import org.dge.internal.resolve.Variant;

/** Runs a {@link Plan.Sieved}. */
final class SievedEngine implements Engine {
  private final Plan.Sieved plan;
  private final Engine source;
  private final Variant variant;
  private final List<ShapeMatcher> shapeMatchers;

  /**
   * For {@link Plan.Sieving#SHAPES}, {@code shapeMatchers} has those of the variants that come
   * first, and then its own.
   */
  SievedEngine(Plan.Sieved plan, Engine source, Variant variant, List<ShapeMatcher> shapeMatchers) {
    this.plan = plan;
    this.source = source;
    this.variant = variant;
    this.shapeMatchers = shapeMatchers;
  }

  @Override
  public void load() {
    source.load();
    shapeMatchers.forEach(ShapeMatcher::load);
  }

  @Override
  public long candidates(int vertex) {
    return source.candidates(vertex);
  }

  @Override
  public int exhaustedVertex(int vertices) {
    return source.exhaustedVertex(vertices);
  }

  @Override
  public void gate(List<Element> elements, Predicate<Binding> test) {
    source.gate(elements, test);
  }

  @Override
  public Cursor open(boolean needsRelationships, int threads) {
    Conditions conditions = variant.conditions();
    return new SievedCursor(
        source.open(
            needsRelationships || conditions.lateReadRelationships(),
            plan.sieves().contains(Plan.Sieving.FIRST_CHOICE) ? 1 : threads),
        plan.sieves().stream().map(this::sieve).toList(),
        conditions.areLate(),
        variant.request().meter());
  }

  private Sieve sieve(Plan.Sieving sieving) {
    return switch (sieving) {
      case SYMMETRIES -> Sieve.of(new ExpansionOrder(variant));
      case CYPHER -> variant.conditions()::testLate;
      case FIRST_CHOICE -> firstChoice();
      case MAPPINGS -> newMappings();
      case SHAPES -> new ShapeSieve(shapeMatchers);
    };
  }

  private Sieve newMappings() {
    Touching touching = requireNonNull(variant.touching());
    Set<IntArrayList> seen = new HashSet<>();
    return Sieve.of(
        match -> {
          if (!touching.mayTouchTwice(match)) {
            return true;
          }
          boolean isNew = seen.add(IntArrayList.wrap(variant.problem().layout().mapping(match)));
          match.meter.reserve(isNew ? match.bytes() : 0);
          return isNew;
        });
  }

  private Sieve firstChoice() {
    int[][] last = {{}};
    return Sieve.of(
        match -> {
          int[] before = last[0];
          last[0] = variant.problem().layout().mapping(match);
          return !Arrays.equals(before, last[0]);
        });
  }
}
