package org.dge.internal.query.path;

import static java.util.Objects.requireNonNull;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import org.dge.internal.column.Column;
import org.dge.internal.control.Meter;
import org.dge.internal.query.code.Cell;
import org.dge.internal.query.code.Compiler;
import org.dge.internal.query.code.Type;
import org.dge.internal.query.step.Choices;
import org.dge.internal.query.step.Step;

/**
 * As {@link Reach}, where one property must rise or fall along the trail. The best arrival at a
 * node can go on wherever a worse one can (Wu and others, 2014).
 *
 * <p>Cutting the loops out of such a way keeps its order. So the trail may be as short as one hop,
 * and must be directed or strictly ordered, lest it come back along the relationship it left by.
 */
public final class EarliestArrival extends Step {
  private final Search search;
  private final Stepper first;
  private final Stepper later;
  private final Column keys;
  private final boolean rises;
  private final Cell end;
  private final Cell length;
  private final Taken taken;
  private final Meter meter;

  /** Each node's best relationship so far plus one, and the last round that improved it. */
  private final int[] arrivals;

  private final int[] rounds;
  private final IntArrayList reached = new IntArrayList();

  /** {@code rises} is along the walk. */
  public EarliestArrival(
      Search search,
      String key,
      boolean rises,
      Cell end,
      Cell length,
      Compiler compiler,
      Choices choices) {
    this.search = search;
    this.first = new Stepper(search, 0, true, compiler, choices);
    this.later = new Stepper(search, 0, false, compiler, choices);
    this.keys = requireNonNull(compiler.data.column(false, key));
    this.rises = rises;
    this.end = end;
    this.length = length;
    this.taken = new Taken(search.rivals(), compiler);
    this.meter = compiler.meter;
    this.arrivals = meter.ints(compiler.data.graph.nodeRange());
    this.rounds = meter.ints(arrivals.length);
    meter.reserve(4L * arrivals.length * Integer.BYTES);
  }

  @Override
  public boolean push(long weight) {
    taken.setRivals(true);
    boolean wanted = spread((int) search.source().bits);
    taken.setRivals(false);
    for (int place = 0; place < reached.size(); place++) {
      arrivals[reached.getInt(place)] = 0;
      rounds[reached.getInt(place)] = 0;
    }
    reached.clear();
    return wanted;
  }

  private boolean spread(int source) {
    boolean mayStay = search.link().min() == 0;
    boolean wanted = !mayStay || give(source, 0);
    int[] frontier = {source};
    int[] cameBy = {-1};
    for (int round = 1; wanted && frontier.length > 0 && round <= search.link().max(); round++) {
      int known = reached.size();
      IntArrayList improved = new IntArrayList();
      for (int place = 0; place < frontier.length; place++) {
        relax(frontier[place], cameBy[place], round, improved);
      }
      for (int place = known; wanted && place < reached.size(); place++) {
        wanted = (mayStay && reached.getInt(place) == source) || give(reached.getInt(place), round);
      }
      frontier = improved.toIntArray();
      cameBy = Arrays.stream(frontier).map(node -> arrivals[node] - 1).toArray();
    }
    return wanted;
  }

  private void relax(int node, int cameBy, int round, IntArrayList improved) {
    Stepper stepper = cameBy < 0 ? first : later;
    int[] nodes = {node, node};
    int[] way = {cameBy};
    int depth = cameBy < 0 ? 0 : 1;
    stepper.open(nodes, way, depth);
    for (int entry = stepper.from; entry < stepper.to; entry++) {
      int target = stepper.adjacency.targets[entry];
      int relationship = stepper.adjacency.relationships[entry];
      if ((arrivals[target] == 0 || isBetter(relationship, arrivals[target] - 1))
          && !taken.has(relationship)
          && stepper.accepts(entry, nodes, way, depth)) {
        if (arrivals[target] == 0) {
          reached.add(target);
        }
        if (rounds[target] != round) {
          improved.add(target);
        }
        arrivals[target] = relationship + 1;
        rounds[target] = round;
      }
    }
  }

  /** Nothing can follow a relationship that has no key. */
  private boolean isBetter(int relationship, int known) {
    long key = keys.bits(relationship);
    long best = keys.bits(known);
    return key != Type.NULL && (best == Type.NULL || (rises ? key < best : key > best));
  }

  private boolean give(int node, int hops) {
    Cell target = search.target();
    end.bits = node;
    length.bits = hops;
    meter.tick(2);
    return (target != null && target.bits != node) || next.push(1);
  }
}
