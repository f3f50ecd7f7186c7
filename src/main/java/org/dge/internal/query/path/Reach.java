package org.dge.internal.query.path;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Set;
import java.util.function.LongSupplier;
import org.dge.internal.control.Meter;
import org.dge.internal.query.code.Cell;
import org.dge.internal.query.code.Compiler;
import org.dge.internal.query.data.Adjacency;
import org.dge.internal.query.step.Choices;
import org.dge.internal.query.step.Memo;
import org.dge.internal.query.step.Step;
import org.jspecify.annotations.Nullable;

/**
 * Gives each node that a trail from a bound one can end at once, with the least length of those.
 * Its rounds have one hop, and its rules read one round.
 *
 * <p>A shortest way is a trail. So only for a node that is nearer than the trail must be long does
 * it try trails, and of those only the beginnings of the least length.
 */
public final class Reach extends Step {
  private static final int NONE = Integer.MAX_VALUE;

  private final Search search;
  private final int min;
  private final int max;
  private final boolean needsLeast;
  private final Cell end;
  private final Cell length;
  private final Taken taken;
  private final Ball fromSource;
  private final Memo sourceIsNew;
  private final Meter meter;
  private final @Nullable Probe probe;
  private long spentOnSource;

  /** What finding a trail between two nodes needs. */
  private record Probe(Ball ahead, Ball behind, Stepper stepper) {}

  /** Unless it {@code needsLeast}, the length is that of any such trail. */
  public Reach(
      Search search,
      boolean needsLeast,
      Cell end,
      Cell length,
      Compiler compiler,
      Choices choices) {
    this.search = search;
    this.min = search.link().min();
    this.max = search.link().max();
    this.needsLeast = needsLeast;
    this.end = end;
    this.length = length;
    this.meter = compiler.meter;
    this.taken = new Taken(search.rivals(), compiler);
    this.fromSource = new Ball(search, search.target() != null, compiler, choices);
    this.sourceIsNew = whenChanged(search, search.source(), this::restart, compiler);
    this.probe =
        min == 0 && search.target() == null
            ? null
            : new Probe(
                new Ball(search, false, compiler, choices),
                new Ball(search.relaxedBackwards(), false, compiler, choices),
                new Stepper(search, 0, true, compiler, choices));
  }

  /** Runs the work whenever the node, or anything that the search's rules read, has changed. */
  static Memo whenChanged(Search search, Cell node, LongSupplier work, Compiler compiler) {
    Set<Cell> cells = compiler.cells(search.rules().stream().map(Rule::test).toList());
    cells.add(node);
    return new Memo(new Cell(), List.copyOf(cells), work, compiler.meter);
  }

  @Override
  public boolean push(long weight) {
    taken.setRivals(true);
    Cell target = search.target();
    boolean wanted =
        target == null ? giveAll() : give((int) target.bits, lengthTo((int) target.bits));
    taken.setRivals(false);
    return wanted;
  }

  private long restart() {
    fromSource.start((int) search.source().bits);
    spentOnSource = 0;
    return 0;
  }

  private boolean giveAll() {
    int source = (int) search.source().bits;
    fromSource.start(source);
    while (true) {
      for (int place = fromSource.rim();
          fromSource.radius >= min && place < fromSource.members.size();
          place++) {
        if (!give(fromSource.members.getInt(place), fromSource.radius)) {
          return false;
        }
      }
      if (fromSource.radius == max || fromSource.isComplete()) {
        break;
      }
      fromSource.grow(taken);
    }
    for (int place = 0; place < fromSource.members.size(); place++) {
      int node = fromSource.members.getInt(place);
      if (fromSource.distance(node) >= min) {
        break;
      } else if (!give(node, least(source, node, 0, max))) {
        return false;
      }
    }
    return true;
  }

  /** A source that is asked about often gets one search for all targets. */
  private int lengthTo(int target) {
    sourceIsNew.get();
    while (fromSource.distance(target) < 0
        && fromSource.radius < max
        && !fromSource.isComplete()
        && spentOnSource >= 2) {
      fromSource.grow(null);
    }
    int distance = fromSource.distance(target);
    if (distance < 0 && spentOnSource >= 2) {
      return NONE;
    }
    spentOnSource++;
    return distance >= min && distance <= max && fromSource.avoids(target, taken)
        ? distance
        : least((int) search.source().bits, target, 0, max);
  }

  private boolean give(int node, int hops) {
    end.bits = node;
    length.bits = hops;
    meter.tick(2);
    return hops == NONE || next.push(1);
  }

  /** The least length up to {@code most} of a trail that has come to the node by so many hops. */
  private int least(int node, int target, int depth, int most) {
    Probe own = requireNonNull(probe);
    int rest = distance(own, node, target, most - depth);
    if (rest == NONE || depth + rest >= min) {
      return rest == NONE ? NONE : depth + rest;
    }
    int[] at = {node};
    Adjacency lists = own.stepper.adjacency;
    own.stepper.open(at, at, 0);
    int best = NONE;
    for (int entry = own.stepper.from, to = own.stepper.to;
        entry < to && most >= Math.max(min, depth + 1);
        entry++) {
      if (!taken.has(lists.relationships[entry]) && own.stepper.accepts(entry, at, at, 0)) {
        taken.set(lists.relationships[entry], true);
        best = Math.min(best, least(lists.targets[entry], target, depth + 1, most));
        taken.set(lists.relationships[entry], false);
        most = best == NONE ? most : needsLeast ? best - 1 : -1;
      }
    }
    return best;
  }

  /** From both ends, always growing the cheaper side. */
  private int distance(Probe own, int from, int to, int most) {
    if (from == to) {
      return 0;
    }
    own.ahead.start(from);
    own.behind.start(to);
    while (own.ahead.radius + own.behind.radius < most
        && !own.ahead.isComplete()
        && !own.behind.isComplete()) {
      boolean isAhead = own.ahead.nextCost() <= own.behind.nextCost();
      Ball grown = isAhead ? own.ahead : own.behind;
      Ball other = isAhead ? own.behind : own.ahead;
      grown.grow(taken);
      for (int place = grown.rim(); place < grown.members.size(); place++) {
        if (other.distance(grown.members.getInt(place)) >= 0) {
          return own.ahead.radius + own.behind.radius;
        }
      }
    }
    return NONE;
  }
}
