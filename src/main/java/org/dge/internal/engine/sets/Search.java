package org.dge.internal.engine.sets;

import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import java.util.stream.IntStream;
import org.dge.internal.control.Meter;
import org.dge.internal.control.StepBudget;
import org.dge.internal.control.Tuning;
import org.dge.internal.engine.sets.count.Counter;
import org.dge.internal.engine.sets.filter.Candidates;
import org.dge.internal.engine.sets.filter.Filtered;
import org.dge.internal.engine.sets.filter.Rings;
import org.dge.internal.engine.sets.query.Matches;
import org.dge.internal.engine.sets.query.QueryGraph;
import org.dge.internal.engine.sets.query.RelationshipChoices;
import org.dge.internal.engine.sets.search.Backtracker;
import org.dge.internal.engine.sets.search.Strategy;
import org.dge.internal.engine.sets.search.prune.Rule;
import org.dge.internal.engine.sets.search.state.Numbering;
import org.dge.internal.engine.threads.ParallelRows;
import org.dge.internal.engine.threads.Task;
import org.dge.internal.engine.threads.Workers;
import org.dge.internal.problem.Binding;
import org.dge.internal.problem.Counts;
import org.dge.internal.problem.NodeCounts;
import org.dge.internal.problem.Statistics;
import org.jspecify.annotations.Nullable;

/**
 * Finds the injective mappings of a query's vertices to their candidates. The searches are those of
 * Jiang et al., "An Efficient Pruning Process with Locality Aware Exploration and Dynamic Graph
 * Editing for Subgraph Matching", and an adaptive one that builds on them.
 *
 * <p>Counts and limits follow {@link Counts}.
 */
public final class Search {
  private static final int MATCHES_PER_REPORT = 1 << 12;

  /** Rows cannot be taken back, so a stream first tries whether this many come easily. */
  private static final int TRIAL_MATCHES = 1 << 15;

  /** A deeper count runs on a worker, which has a large stack, while the caller only waits. */
  private static final int MOST_VERTICES_ON_CALLERS_STACK = 100;

  /** A search that has one in so many of its matches gets so many times its steps more. */
  private static final int REPRIEVE = 4;

  private final Strategy strategy;
  private final Tuning tuning;
  private final int threads;
  private final Meter meter;
  private Numbering numbering;

  /**
   * The steps that a search may take before rings are worth finding, or zero once that is settled.
   */
  private long stepsBeforeRings;

  /** A count, and the work that it took. */
  public record Tally(long count, Statistics statistics) {
    public static final Tally NONE = new Tally(0, Statistics.NONE);
  }

  /** Every vertex must have a candidate. Only the adaptive search uses several threads. */
  public Search(
      QueryGraph query,
      Candidates candidates,
      Strategy strategy,
      Tuning tuning,
      int threads,
      Meter meter) {
    this(query, Filtered.of(candidates), strategy, tuning, threads, meter);
  }

  public Search(
      QueryGraph query,
      Filtered filtered,
      Strategy strategy,
      Tuning tuning,
      int threads,
      Meter meter) {
    Candidates candidates = filtered.candidates();
    this.numbering = new Numbering(query, candidates, filtered.rings(), meter);
    this.strategy = strategy;
    this.tuning = tuning;
    this.threads = strategy == Strategy.ADAPTIVE ? threads : 1;
    this.meter = meter;
    if (strategy == Strategy.ADAPTIVE && tuning.uses(Rule.DIAGONALS) && !filtered.ringsSought()) {
      if (tuning.forced()) {
        addRings();
      } else {
        stepsBeforeRings = Rings.price(query, candidates);
      }
    }
  }

  public Matches matches() {
    tryWithoutRings(TRIAL_MATCHES, (own, total) -> new Visiting(own, total, false), false);
    if (threads > 1) {
      return inParallel();
    }
    Backtracker search = backtracker(null, meter);
    search.start(null);
    return new Matches() {
      @Override
      public boolean next(int[] nodes) {
        boolean found = search.next();
        if (found) {
          search.copyMatch(nodes);
        }
        return found;
      }

      @Override
      public Statistics statistics() {
        return search.statistics();
      }

      @Override
      public void close() {}
    };
  }

  /** Counts by visiting every match, once or once per choice of relationships. */
  public Tally visit(long limit, boolean perChoice) {
    return tally(limit, threads > 1, (own, total) -> new Visiting(own, total, perChoice));
  }

  /** Counts with the strategy's shortcuts. */
  public Tally count(long limit) {
    boolean onWorkers = threads > 1 || numbering.query().size() > MOST_VERTICES_ON_CALLERS_STACK;
    return strategy == Strategy.ADAPTIVE
        ? tally(limit, onWorkers, Counting::new)
        : visit(limit, false);
  }

  /**
   * Counts the matches of each of a vertex's candidates, each up to the limit. No ordering may name
   * the vertex.
   */
  public NodeCounts countEach(int vertex, long limit) {
    Candidates candidates = numbering.candidates();
    int[] nodes = candidates.nodes(vertex);
    long[] counts = meter.longs(candidates.size(vertex));
    int[] rest = IntStream.range(0, numbering.query().size()).toArray();
    IntArrays.swap(rest, 0, vertex);
    AtomicLong next = new AtomicLong();
    Consumer<Meter> work =
        own -> {
          Counter counter =
              new Counter(new Backtracker(numbering, strategy, tuning, null, own), tuning, null);
          for (long place = next.getAndIncrement();
              place < counts.length;
              place = next.getAndIncrement()) {
            int[] slot = {numbering.slotOf(vertex, nodes[(int) place])};
            counts[(int) place] =
                Counts.capped(
                    counter.count(new Task(new int[0], new int[0], rest, slot, 1), limit), limit);
          }
        };
    if (threads > 1 || rest.length > MOST_VERTICES_ON_CALLERS_STACK) {
      Workers.runTogether(threads, meter, work);
    } else {
      work.accept(meter);
    }
    return new NodeCounts(nodes, counts);
  }

  /**
   * A busy node has many matches, or else many dead ends. So only a search that would be given up
   * for the rings bets on those, and the one after it takes the nodes as they come.
   */
  private Backtracker backtracker(@Nullable Workers sharing, Meter own) {
    Backtracker search = new Backtracker(numbering, strategy, tuning, sharing, own);
    if (strategy == Strategy.ADAPTIVE && tuning.takes(Rule.BUSIEST_FIRST, stepsBeforeRings > 0)) {
      search.tryBusiestFirst();
    }
    return search;
  }

  private Matches inParallel() {
    Workers workers = Workers.stealing(threads, meter);
    ParallelRows rows = new ParallelRows(workers, meter);
    rows.start(own -> backtracker(workers, own));
    int size = numbering.query().size();
    return new Matches() {
      @Override
      public boolean next(int[] nodes) {
        boolean found = rows.hasRow();
        if (found) {
          rows.read(nodes, size);
        }
        return found;
      }

      @Override
      public void close() {
        rows.close();
      }
    };
  }

  private Tally tally(long limit, boolean onWorkers, BiFunction<Meter, Total, Workers.Job> jobs) {
    Tally easy = tryWithoutRings(limit, jobs, !onWorkers);
    if (easy != null) {
      return easy;
    }
    if (!onWorkers) {
      return tallyAlone(new Total(limit, null), jobs, meter);
    }
    try (Workers workers = Workers.stealing(threads, meter)) {
      Total total = new Total(limit, workers);
      workers.start(own -> jobs.apply(own, total));
      workers.await();
      return new Tally(total.get(), workers.statistics());
    }
  }

  private static Tally tallyAlone(
      Total total, BiFunction<Meter, Total, Workers.Job> jobs, Meter own) {
    Workers.Job job = jobs.apply(own, total);
    job.run(null);
    return new Tally(total.get(), job.statistics());
  }

  /**
   * Most searches end before the rings would be found, so those wait until one has not.
   *
   * @param mayGoOn whether the trial runs to its end if the rings turn out to be no help
   * @return null if the search is still to be done
   */
  private @Nullable Tally tryWithoutRings(
      long limit, BiFunction<Meter, Total, Workers.Job> jobs, boolean mayGoOn) {
    if (stepsBeforeRings == 0) {
      return null;
    }
    Total total = new Total(limit, null);
    long[] reprieve = {REPRIEVE * stepsBeforeRings};
    LongSupplier extension =
        () -> {
          // Starting again would cost more than the rest of a search that is well on its way.
          long more =
              limit != Counts.OVERFLOW && total.get() >= limit / REPRIEVE && total.get() > 0
                  ? reprieve[0]
                  : 0;
          reprieve[0] = 0;
          return more > 0 ? more : addRings() || !mayGoOn ? 0 : Long.MAX_VALUE;
        };
    return StepBudget.run(own -> tallyAlone(total, jobs, own), stepsBeforeRings, extension, meter);
  }

  private boolean addRings() {
    stepsBeforeRings = 0;
    Rings rings = Rings.find(numbering.query(), numbering.candidates(), tuning, meter);
    if (rings != null) {
      numbering = new Numbering(numbering.query(), rings.candidates(), rings, meter);
    }
    return rings != null;
  }

  /** The sum over all threads, which stops them at the limit. */
  private static final class Total {
    final long limit;
    final @Nullable Workers workers;
    private final AtomicLong sum = new AtomicLong();

    Total(long limit, @Nullable Workers workers) {
      this.limit = limit;
      this.workers = workers;
    }

    /** Returns whether more is wanted. */
    boolean add(long count) {
      boolean reached = Counts.reaches(sum.accumulateAndGet(count, Counts::plus), limit);
      if (reached && workers != null) {
        workers.stop();
      }
      return !reached;
    }

    long get() {
      return Counts.capped(sum.get(), limit);
    }

    long missing() {
      return Math.max(1, Counts.capped(limit - get(), Long.MAX_VALUE));
    }
  }

  private final class Counting implements Workers.Job {
    private final Counter counter;
    private final Total total;

    Counting(Meter own, Total total) {
      this.counter = new Counter(backtracker(null, own), tuning, total.workers);
      this.total = total;
    }

    @Override
    public void run(@Nullable Task task) {
      total.add(task == null ? counter.count(total.limit) : counter.count(task, total.limit));
    }

    @Override
    public Statistics statistics() {
      return counter.statistics();
    }
  }

  private final class Visiting implements Workers.Job {
    private final Backtracker search;
    private final Meter own;
    private final Total total;
    private final boolean perChoice;

    Visiting(Meter own, Total total, boolean perChoice) {
      this.search = backtracker(total.workers, own);
      this.own = own;
      this.total = total;
      this.perChoice = perChoice;
    }

    @Override
    public void run(@Nullable Task task) {
      search.start(task);
      if (perChoice) {
        countChoices();
        return;
      }
      long wanted;
      long found;
      do {
        wanted = Math.min(MATCHES_PER_REPORT, total.missing());
        found = 0;
        while (found < wanted && search.next()) {
          found++;
        }
        own.tick((int) found);
      } while (total.add(found) && found == wanted);
    }

    private void countChoices() {
      Binding binding = numbering.query().newBinding(own);
      RelationshipChoices choices = new RelationshipChoices(numbering.query(), binding, own);
      boolean wanted = true;
      while (wanted && search.next()) {
        search.copyMatch(binding.nodes);
        wanted = total.add(choices.count(total.limit));
      }
    }

    @Override
    public Statistics statistics() {
      return search.statistics();
    }
  }
}
