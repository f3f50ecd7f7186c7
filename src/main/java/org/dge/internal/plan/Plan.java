package org.dge.internal.plan;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.dge.internal.control.Meter;
import org.dge.internal.control.Phase;
import org.dge.internal.engine.algebra.Motif;
import org.dge.internal.engine.sets.Search;
import org.dge.internal.expression.DerivedColumns;
import org.dge.internal.graph.Graph;
import org.dge.internal.pattern.Expansion;
import org.dge.internal.pattern.Pattern;
import org.dge.internal.pattern.Variants;
import org.dge.internal.problem.Counts;
import org.dge.internal.store.CallGuard;
import org.dge.internal.store.Caller;
import org.dge.internal.store.Cypher;
import org.dge.internal.store.Labels;
import org.dge.internal.store.Names;
import org.dge.internal.store.PropertyReader;
import org.dge.internal.store.Snapshots;
import org.dge.internal.store.Types;

/** A pattern on one call's graph, ready to be matched or counted. */
public final class Plan implements AutoCloseable {
  private static final int MOST_UNROLLED_HOPS = 16;

  /** A variable is rare if at most one in so many nodes fits it. */
  private static final int RARE = 64;

  private static final int BYTES_PER_VARIANT = 1 << 14;

  private final Pattern pattern;
  private final Setting setting;
  private final Snapshots.Origin origin;
  private final long snapshotNanos;
  private final List<Variant> variants = new ArrayList<>();
  private int threads;

  /** {@code grouped} has the variables of {@code dge.countBy}. */
  public Plan(
      Caller caller,
      Pattern pattern,
      List<String> grouped,
      Options options,
      CallGuard guard,
      boolean asksCypherEarly,
      Meter meter) {
    Names names = caller.names();
    grouped.forEach(key -> Bindings.requireSingleNode("`variables`", key, pattern));
    Bindings bindings = new Bindings(options.bind(), pattern, caller.elementIds());
    Types types = new Types(names, options.relationshipTypes());
    long started = System.nanoTime();
    Snapshots.View view =
        Snapshots.open(
            caller,
            new Demand(pattern, options.induced(), bindings.on(pattern), names, types, meter)
                .needs(),
            guard);
    this.snapshotNanos = System.nanoTime() - started;
    this.pattern = pattern;
    this.origin = view.origin();
    this.setting =
        new Setting(
            options,
            bindings,
            grouped,
            view.graph(),
            names,
            types,
            new PropertyReader(caller, view, meter),
            new DerivedColumns(),
            new Cypher(caller, guard),
            caller.elementIds(),
            () -> {
              threads = threads == 0 ? guard.claimThreads(options.concurrency()) : threads;
              return threads;
            },
            asksCypherEarly,
            meter);
  }

  public Pattern pattern() {
    return pattern;
  }

  public Graph graph() {
    return setting.graph();
  }

  public PropertyReader properties() {
    return setting.properties();
  }

  public Snapshots.Origin origin() {
    return origin;
  }

  public long snapshotNanos() {
    return snapshotNanos;
  }

  /**
   * Reads all that the search will need, since a query may write between rows. Returns the
   * variants.
   */
  public List<Variant> prepare() {
    variants().forEach(Variant::prepare);
    setting.properties().seal(true);
    return variants;
  }

  /**
   * After {@link #prepare}: counts the rows one by one, for each variant until the limit is
   * reached.
   */
  public List<Search.Tally> visit() {
    List<Search.Tally> tallies = new ArrayList<>();
    sum(
        (variant, limit) -> {
          tallies.add(variant.visit(limit));
          return tallies.get(tallies.size() - 1).count();
        });
    return tallies;
  }

  /** It follows {@link Counts}. */
  public long count() {
    splitByLength();
    return sum(Variant::count);
  }

  public Groups countBy() {
    splitByLength();
    Groups groups = new Groups(setting.options().limit(), setting.meter());
    variants()
        .forEach(
            variant -> {
              if (groups.limit() == 0) {
                variant.prepare();
              } else {
                variant.countBy(groups);
              }
            });
    return groups;
  }

  @Override
  public void close() {
    setting.properties().close();
  }

  private long sum(BiFunction<Variant, Long, Long> counter) {
    long limit = setting.options().limit();
    long total = 0;
    for (Variant variant : variants()) {
      if (Counts.reaches(total, limit)) {
        variant.resolver().conditions().validate();
      } else {
        total =
            Counts.plus(
                total, counter.apply(variant, limit == Counts.OVERFLOW ? limit : limit - total));
      }
    }
    return total;
  }

  /** Makes a variant for each length of a short path, since the algebra counts fixed patterns. */
  private void splitByLength() {
    if (!suitsSplitting()) {
      return;
    }
    Pattern.Repeat repeat = pattern.repeats().get(0);
    List<Variant> fixed = new ArrayList<>();
    for (int length = repeat.min(); length <= repeat.max(); length++) {
      fixed.add(
          new Variant(Expansion.of(pattern, new int[] {length}, setting.meter()), setting, null));
    }
    if (fixed.stream().noneMatch(Variant::needsSieves)) {
      variants.clear();
      variants.addAll(fixed);
    }
  }

  /**
   * A shard must be cut as it is for the rows. The walk is quicker to a limit, or from a rare node.
   */
  private boolean suitsSplitting() {
    if (pattern.repeats().size() != 1) {
      return false;
    }
    Pattern.Repeat repeat = pattern.repeats().get(0);
    return setting.options().shard() == null
        && setting.options().limit() == Counts.OVERFLOW
        && !setting.hasRowPerChoice()
        && hasOnlyStructure(pattern)
        && repeat.min() < repeat.max()
        && pattern.nodes().size() + (long) repeat.mostHops() - 1 <= Motif.MOST_VERTICES
        && IntStream.range(0, pattern.nodes().size())
            .allMatch(
                vertex ->
                    Arrays.stream(
                                    Labels.acceptedSets(
                                        pattern.nodes().get(vertex).labels(),
                                        graph(),
                                        setting.names()))
                                .mapToLong(set -> graph().members(set).length)
                                .sum()
                            * RARE
                        > graph().nodeRange());
  }

  private boolean hasOnlyStructure(Pattern variant) {
    return variant.conditions().isEmpty() && setting.options().bind().isEmpty();
  }

  private List<Variant> variants() {
    if (variants.isEmpty()) {
      // With one repeated part, the variants differ in their number of relationships.
      boolean overlap =
          setting.options().distinct() == Options.Distinct.SAME_SHAPE
              && pattern.repeats().size() > 1
              && pattern.repeats().stream().anyMatch(repeat -> repeat.min() == 0);
      for (Variants all = new Variants(pattern, setting.meter()); all.hasNext(); ) {
        setting.enterPhase(Phase.EXPANDING);
        setting.meter().reserve(BYTES_PER_VARIANT);
        setting.meter().tick(BYTES_PER_VARIANT / 4);
        Pattern variant = all.next();
        variants.add(
            new Variant(overlap ? variant : unrolled(variant), setting, overlap ? variants : null));
      }
    }
    return variants;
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
            variant,
            variant.repeats().stream().mapToInt(Pattern.Repeat::min).toArray(),
            setting.meter())
        : variant;
  }
}
