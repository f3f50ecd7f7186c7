package org.dge.internal.query;

import java.util.List;
import java.util.Set;
import org.dge.internal.control.MemoryScope;
import org.dge.internal.control.Meter;
import org.dge.internal.pattern.Expr;
import org.dge.internal.pattern.Pattern;
import org.dge.internal.pattern.Summary;
import org.dge.internal.problem.Binding;
import org.dge.internal.problem.Counts;
import org.dge.internal.problem.Element;
import org.dge.internal.problem.Starts;
import org.dge.internal.problem.Wanted;
import org.dge.internal.run.Sink;
import org.dge.internal.sets.Tuples;
import org.neo4j.values.AnyValue;

/** Takes one variant's matches into a query's groups, or straight to its shortlist. */
final class SummarySink implements Sink {
  private static final AnyValue[] NO_AGGREGATES = {};

  private final Summary summary;
  private final Reader reader;
  private final Factor[] factors;
  private final int[] roots;
  private final long[] counts;
  private final int[] optionalOf;
  private final GroupTable groups;
  private final Shortlist rows;
  private final boolean mayFinishEarly;
  private final boolean ignoresRepeats;

  /** The vertex whose node the open groups share, or -1, and that node. */
  private int leader = -1;

  private int led = -1;

  /**
   * @param factors one for each of the variant's roots, the optional ones first
   * @param mayFinishEarly whether no other sink adds to the groups
   */
  SummarySink(
      Summary summary,
      Reader reader,
      List<Factor> factors,
      GroupTable groups,
      Shortlist rows,
      boolean mayFinishEarly) {
    this.summary = summary;
    this.reader = reader;
    this.ignoresRepeats = summary.ignoresRepeats();
    this.factors = ignoresRepeats ? new Factor[0] : factors.toArray(new Factor[0]);
    this.roots =
        reader.variant.pattern().values(Pattern.Column.ROOTS).stream()
            .mapToInt(root -> root.ownElements().get(0).index())
            .toArray();
    this.counts = new long[factors.size()];
    this.optionalOf = summary.aggregates().stream().mapToInt(Summary.Aggregate::optional).toArray();
    this.groups = groups;
    this.rows = rows;
    this.mayFinishEarly = mayFinishEarly;
  }

  /** Whether a key could tell the nodes of a vertex apart. */
  static boolean leads(Expr key, int vertex) {
    return !key.readsLists() && key.elements().equals(Set.of(Element.node(vertex)));
  }

  @Override
  public boolean add(Binding match, long count) {
    match.meter.tick(8);
    if (!summary.groups()) {
      for (long row = 0; !Counts.reaches(row, Counts.capped(count, summary.kept())); row++) {
        rows.offer(reader, match, NO_AGGREGATES);
      }
      return true;
    }
    if (count == 0) {
      return true;
    }
    for (int i = 0; i < factors.length; i++) {
      counts[i] = factors[i].at(match.nodes[roots[i]], match);
      count = counts[i] == 0 ? count : Counts.times(count, counts[i]);
    }
    if (leader >= 0 && match.nodes[leader] != led) {
      groups.moveTo(rows);
      led = match.nodes[leader];
    }
    int group = groups.groupOf(reader, match);
    for (int i = 0; i < optionalOf.length; i++) {
      if (optionalOf[i] < 0 || counts[optionalOf[i]] != 0) {
        groups.accumulators[i].add(group, reader.arguments[i], match, count);
      }
    }
    return !needsOneWitness() && !(leader >= 0 && rows.isFull());
  }

  @Override
  public long limit() {
    boolean hasEnough =
        rows.isFull()
            || (optionalOf.length == 0
                && summary.descending().isEmpty()
                && groups.size() >= summary.kept());
    return hasEnough ? 0 : needsOneWitness() ? 1 : Wanted.NO_LIMIT;
  }

  @Override
  public void comesInRuns(int vertex, Starts starts) {
    for (Reader.Argument key : reader.keys) {
      if (mayFinishEarly
          && leader < 0
          && leads(key.value().expr(), vertex)
          && tellsApart(key, vertex, starts)) {
        leader = vertex;
      }
    }
  }

  @Override
  public boolean forks() {
    return !reader.needsLoading();
  }

  @Override
  public Sink fork(Meter meter) {
    SummarySink fork =
        new SummarySink(
            summary,
            reader,
            List.of(factors),
            new GroupTable(summary, reader.keys.length, meter),
            new Shortlist(summary, meter),
            false);
    fork.leader = leader;
    return fork;
  }

  @Override
  public void join(Sink forked) {
    SummarySink other = (SummarySink) forked;
    groups.addAll(other.groups);
    rows.addAll(other.rows);
  }

  /** Matches that agree on their fixed elements may still differ in a list that it reads. */
  private boolean needsOneWitness() {
    return ignoresRepeats && !reader.readsWhole;
  }

  private boolean tellsApart(Reader.Argument key, int vertex, Starts starts) {
    if (key.value().expr() instanceof Expr.Variable) {
      return true;
    }
    MemoryScope memory = new MemoryScope(reader.variant.request().meter().guard());
    Binding probe = reader.variant.problem().layout().newBinding(reader.variant.request().meter());
    Tuples seen = new Tuples(1, new Meter(memory));
    long[] code = new long[1];
    long place = 0;

    for (; key.value().expr() instanceof Expr.Property && place < starts.size(vertex); place++) {
      probe.nodes[vertex] = starts.node(vertex, place);
      code[0] = key.code().applyAsLong(probe);
      probe.meter.tick(16);
      if (seen.add(code) < place) {
        break;
      }
    }
    memory.settle(0);
    return place == starts.size(vertex);
  }
}
