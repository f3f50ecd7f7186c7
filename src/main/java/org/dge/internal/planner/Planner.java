package org.dge.internal.planner;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dge.internal.control.Meter;
import org.dge.internal.control.Phase;
import org.dge.internal.control.Tuning;
import org.dge.internal.engine.algebra.Motif;
import org.dge.internal.engine.sets.query.QueryGraph;
import org.dge.internal.engine.spread.Spread;
import org.dge.internal.expression.bounds.ColumnFacts;
import org.dge.internal.expression.compile.Environment;
import org.dge.internal.pattern.Expansion;
import org.dge.internal.pattern.ListRules;
import org.dge.internal.pattern.OptionalPartExpander;
import org.dge.internal.pattern.Pattern;
import org.dge.internal.problem.Element;
import org.dge.internal.problem.MatchDemand;
import org.dge.internal.problem.PlanArguments;
import org.dge.internal.problem.Problem;
import org.dge.internal.problem.Starts;
import org.dge.internal.problem.Touching;
import org.dge.internal.resolve.Distinctness;
import org.dge.internal.resolve.Options;
import org.dge.internal.resolve.Request;
import org.dge.internal.resolve.Variant;
import org.dge.internal.store.cache.PlanCache;
import org.jspecify.annotations.Nullable;

/** Makes every choice of how one call is answered. */
public final class Planner {
  private static final int MOST_UNROLLED_HOPS = 16;
  private static final int BYTES_PER_VARIANT = 1 << 14;

  /** A variable is rare if at most one in so many nodes fits it. */
  private static final int RARE = 64;

  /** Those that are in the running for a variant. */
  private enum Engines {
    WALK,
    SETS,
    EITHER
  }

  private final PlanCache kept;
  private final @Nullable Object owner;
  private final Request request;
  private final Options options;
  private final Tuning tuning;
  private final Meter meter;

  /** Calls with an equal {@code owner} share their plans. With null, all are made afresh. */
  public Planner(Request request, PlanCache kept, @Nullable Object owner) {
    this.kept = kept;
    this.owner = owner;
    this.request = request;
    this.options = request.options();
    this.tuning = request.tuning();
    this.meter = request.meter();
  }

  /**
   * Patterns whose repeated parts all stand once at least, and whose matches together are the
   * pattern's.
   */
  public List<Pattern> variants(Pattern pattern, MatchDemand.Use use) {
    List<Pattern> variants = new ArrayList<>();
    meter.guard().enterPhase(Phase.EXPANDING);
    if (use == MatchDemand.Use.TOTALS && splitsByLength(pattern)) {
      for (int length = pattern.repeats().get(0).min();
          length <= pattern.repeats().get(0).max();
          length++) {
        variants.add(Expansion.of(pattern, new int[] {length}, meter));
      }
      return variants;
    }
    for (OptionalPartExpander all = new OptionalPartExpander(pattern, meter); all.hasNext(); ) {
      meter.reserve(BYTES_PER_VARIANT);
      meter.tick(BYTES_PER_VARIANT / 4);
      Pattern written = all.next();
      // The symmetries of `distinct`, and where shards are cut, go by the conditions as they are
      // written.
      boolean rewords =
          tuning.uses(Planning.WORDINGS) && options.distinct() != Options.Distinct.SYMMETRIC;
      Pattern variant =
          ListRules.apply(
              written,
              tuning.uses(Planning.LIST_RULES),
              rewords
                  ? new ColumnFacts(
                      new Environment(written, request.sources()), options.shard() == null)
                  : null);
      variants.add(request.shapesOverlap(pattern) ? variant : unrolled(variant));
    }
    return variants;
  }

  /** Whether the variant's plan can have a walk, so that {@link #plan} needs its starts. */
  public boolean mayWalk(Variant variant, MatchDemand wanted) {
    return variant.isSatisfiable()
        && (variant.distinctness().left() == Distinctness.Left.SHAPES
            || engines(variant, wanted) != Engines.SETS);
  }

  public PlanArguments arguments(Variant variant) {
    return new PlanArguments(variant.problem(), tuning.uses(Planning.RANGES));
  }

  /** The walk that the variant would take, by what has been loaded so far. */
  public Plan draftWalk(
      Variant variant, PlanArguments arguments, Starts starts, MatchDemand wanted) {
    meter.guard().enterPhase(Phase.PLANNING);
    WalkPlanner walks =
        new WalkPlanner(
            arguments,
            starts,
            ofSource(variant, wanted),
            triesChoices(variant, wanted),
            tuning,
            meter);
    return owner == null || !tuning.uses(Planning.KEPT_PLANS)
        ? walks.plan()
        : walks.plan(kept, owner);
  }

  /** {@code walk} and {@code starts} are null unless it {@link #mayWalk}. */
  public Plan plan(
      Variant variant, MatchDemand wanted, @Nullable Plan walk, @Nullable Starts starts) {
    if (!variant.isSatisfiable()) {
      return new Plan.Nothing();
    }
    List<Plan.Sieving> sieves = sieves(variant, wanted);
    Plan spread =
        starts == null || !sieves.isEmpty() ? null : spread(variant.problem(), wanted, starts);
    Plan source =
        spread != null
            ? spread
            : walk != null && takesWalk(variant, wanted, walk)
                ? walk
                : sets(variant, sieves.isEmpty() && races(variant, wanted));
    return sieves.isEmpty()
        ? source
        : new Plan.Sieved(
            source,
            sieves,
            sieves.contains(Plan.Sieving.SHAPES) ? requireNonNull(walk).walks() : List.of());
  }

  /**
   * From an end that nothing reads it must go to every other end, and from one that is read only to
   * the first.
   */
  private @Nullable Plan spread(Problem problem, MatchDemand wanted, Starts starts) {
    if (!wanted.needsOneWitness()
        || !tuning.uses(Planning.SPREADS)
        || request.graph().whole() == null
        || problem.repeats().isEmpty()) {
      return null;
    }
    Problem.Repeat path = problem.repeats().get(0);
    ToDoubleFunction<Boolean> cost =
        forwards -> {
          int from = forwards ? path.left() : path.right();
          int to = forwards ? path.right() : path.left();
          return (double) starts.size(from)
              / (wanted.reads().contains(Element.node(to))
                  ? 1.0
                  : (double) Math.max(1, starts.size(to)));
        };
    return Stream.of(true, false)
        .filter(forwards -> Spread.suits(problem, forwards))
        .min(Comparator.comparingDouble(cost))
        .map(Plan.Spreading::new)
        .orElse(null);
  }

  private Plan sets(Variant variant, boolean races) {
    IntFunction<Plan.Sets> atPlace =
        place -> new Plan.Sets(options.filter(), options.search(), place);
    Touching touching = variant.touching();
    return touching != null
        ? new Plan.Union(
            IntStream.range(0, touching.places().size()).<Plan>mapToObj(atPlace).toList(),
            tuning.uses(Planning.SHARED_FILTER) && !options.namesMethod())
        : races ? new Plan.Race(atPlace.apply(-1)) : atPlace.apply(-1);
  }

  private List<Plan.Sieving> sieves(Variant variant, MatchDemand wanted) {
    List<Plan.Sieving> sieves = new ArrayList<>();
    Distinctness.Left left = variant.distinctness().left();
    if (left == Distinctness.Left.SYMMETRIES_OF_EXPANSIONS) {
      sieves.add(Plan.Sieving.SYMMETRIES);
    }
    if (variant.conditions().areLate()) {
      sieves.add(Plan.Sieving.CYPHER);
    }
    if (triesChoices(variant, wanted)) {
      sieves.add(Plan.Sieving.FIRST_CHOICE);
    }
    Touching touching = variant.touching();
    if (touching != null
        && touching.hasParallel()
        && !wanted.everyChoice()
        && tuning.uses(Planning.SEEDS)) {
      sieves.add(Plan.Sieving.MAPPINGS);
    }
    if (left == Distinctness.Left.SHAPES) {
      sieves.add(Plan.Sieving.SHAPES);
    }
    return sieves;
  }

  /** Whether a mapping's one row must wait for Cypher to judge its choices of relationships. */
  private boolean triesChoices(Variant variant, MatchDemand wanted) {
    return variant.conditions().lateReadRelationships()
        && request.graph().traits().parallel()
        && !wanted.everyChoice();
  }

  /** Which of its symmetric matches a shard keeps is a matter of ids, which no sum can follow. */
  private boolean races(Variant variant, MatchDemand wanted) {
    return wanted.use() == MatchDemand.Use.TOTALS
        && !wanted.everyChoice()
        && wanted.reads().size() <= 1
        && tuning.uses(Planning.ALGEBRA)
        && !options.namesMethod()
        && (options.shard() == null || options.distinct() == Options.Distinct.NONE)
        && variant.problem().vertices().size() >= Motif.FEWEST_VERTICES;
  }

  private boolean takesWalk(Variant variant, MatchDemand wanted, Plan walk) {
    Engines engines = engines(variant, wanted);
    if (engines != Engines.EITHER) {
      return engines == Engines.WALK;
    }
    EngineCosts costs =
        new EngineCosts(
            variant.problem(), variant.conditions().constraints(), ofSource(variant, wanted));
    return costs.ofWalk(walk) < costs.ofSets(walk);
  }

  private Engines engines(Variant variant, MatchDemand wanted) {
    if (!QueryGraph.suits(variant.problem())
        || request.graph().whole() == null
        || (variant.touching() != null && !tuning.uses(Planning.SEEDS))) {
      return Engines.WALK;
    } else if (options.namesMethod() || !WalkPlanner.suits(variant.problem())) {
      return Engines.SETS;
    }
    // The search over sets caps only the plain counts of one vertex.
    boolean onlyWalkCaps =
        wanted.capsGroups()
            && (wanted.reads().size() > 1
                || wanted.everyChoice()
                || !sieves(variant, wanted).isEmpty());
    if (onlyWalkCaps || tuning.start() >= 0) {
      return Engines.WALK;
    }
    return EngineCosts.walkCanWin(variant.problem(), variant.conditions().constraints())
        ? Engines.EITHER
        : Engines.SETS;
  }

  /** What an engine must give, which is rows if a sieve comes between it and the sink. */
  private MatchDemand ofSource(Variant variant, MatchDemand wanted) {
    return sieves(variant, wanted).isEmpty() ? wanted : wanted.rowsOfOpenGroups();
  }

  /**
   * The algebra counts fixed patterns. But a shard must be cut as it is for the rows, and the walk
   * is quicker to a limit, from a rare node, or past labels that hide a shape's symmetries.
   */
  private boolean splitsByLength(Pattern pattern) {
    if (pattern.repeats().size() != 1 || !hasOnlyStructure(pattern)) {
      return false;
    }
    Pattern.Repeat repeat = pattern.repeats().get(0);
    long nodes = request.graph().nodeRange();
    return options.shard() == null
        && options.limit() == MatchDemand.NO_LIMIT
        && !request.hasRowPerChoice()
        && repeat.min() < repeat.max()
        && pattern.nodes().size() + (long) repeat.mostHops() - 1 <= Motif.MOST_VERTICES
        && pattern.nodes().stream().allMatch(node -> request.labelled(node.labels()) * RARE > nodes)
        && (options.distinct() != Options.Distinct.SAME_SHAPE
            || pattern.allNodes().stream()
                .allMatch(node -> request.labelled(node.labels()) == nodes));
  }

  /**
   * Short parts of one length are written out where only the structure prunes, which opens the ways
   * to count.
   */
  private Pattern unrolled(Pattern variant) {
    boolean suits =
        !variant.repeats().isEmpty()
            && hasOnlyStructure(variant)
            && variant.repeats().stream().allMatch(repeat -> repeat.min() == repeat.max())
            && variant.repeats().stream().mapToLong(Pattern.Repeat::mostHops).sum()
                <= MOST_UNROLLED_HOPS;
    return suits
        ? Expansion.of(
            variant, variant.repeats().stream().mapToInt(Pattern.Repeat::min).toArray(), meter)
        : variant;
  }

  private boolean hasOnlyStructure(Pattern pattern) {
    return tuning.uses(Planning.UNROLLING)
        && pattern.conditions().isEmpty()
        && options.bind().isEmpty()
        && options.touching() == null;
  }
}
