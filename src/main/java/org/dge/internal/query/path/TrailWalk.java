package org.dge.internal.query.path;

import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import java.util.List;
import java.util.function.LongSupplier;
import java.util.stream.IntStream;
import org.dge.internal.control.Meter;
import org.dge.internal.query.code.Cell;
import org.dge.internal.query.code.Compiler;
import org.dge.internal.query.data.Adjacency;
import org.dge.internal.query.data.Trail;
import org.dge.internal.query.step.Choices;
import org.dge.internal.query.step.Joining;
import org.dge.internal.query.step.Memo;
import org.dge.internal.query.step.Step;
import org.dge.internal.query.tree.Expr;
import org.dge.internal.query.tree.Exprs;
import org.dge.internal.query.tree.Link;
import org.jspecify.annotations.Nullable;

/** Gives every trail from a bound node, depth first. */
public final class TrailWalk extends Step {
  private final Search search;
  private final int stride;
  private final long fewest;
  private final long most;
  private final Stepper[] steppers;
  private final Taken taken;
  private final Cell end;
  private final Cell trail;
  private final boolean keepsTrail;
  private final @Nullable LongSupplier prefixTest;
  private final Meter meter;

  /** The distances to a bound target. They grow whenever the walk has cost more than that does. */
  private final @Nullable Ball around;

  private final @Nullable Memo aroundIsFor;
  private long spent;
  private long nextGrowth;

  private int[] nodes = new int[9];
  private int[] relationships = new int[9];
  private int[] entries = new int[9];
  private int[] limits = new int[9];

  /** {@code end} takes the node that a trail ends at, and {@code trail} the trail if it is kept. */
  public TrailWalk(
      Search search, Cell end, Cell trail, boolean keepsTrail, Compiler compiler, Choices choices) {
    Link link = search.link();
    this.search = search;
    this.stride = link.hops().size();
    this.fewest = (long) link.min() * stride;
    this.most = (long) link.max() * stride;
    this.steppers =
        IntStream.range(0, 2 * stride)
            .mapToObj(hop -> new Stepper(search, hop % stride, hop < stride, compiler, choices))
            .toArray(Stepper[]::new);
    this.taken = new Taken(search.rivals(), compiler);
    this.end = end;
    this.trail = trail;
    this.keepsTrail = keepsTrail;
    List<Expr> prefixTests =
        search.rules().stream()
            .filter(rule -> rule.kind() == Rule.Kind.PREFIX)
            .map(Rule::test)
            .toList();
    this.prefixTest = prefixTests.isEmpty() ? null : compiler.test(Exprs.and(prefixTests));
    this.meter = compiler.meter;
    Cell target = search.target();
    Ball ball =
        target != null && choices.takes(Joining.DISTANCES, true)
            ? new Ball(search.relaxedBackwards(), false, compiler, choices)
            : null;
    this.around = ball;
    this.aroundIsFor =
        ball == null || target == null
            ? null
            : Reach.whenChanged(
                search.relaxedBackwards(), target, () -> restart(ball, target), compiler);
  }

  @Override
  public boolean push(long weight) {
    if (aroundIsFor != null) {
      aroundIsFor.get();
    }
    nodes[0] = (int) search.source().bits;
    taken.setRivals(true);
    boolean wanted = walk(weight);
    taken.setRivals(false);
    return wanted;
  }

  private long restart(Ball ball, Cell target) {
    ball.start((int) target.bits);
    spent = 0;
    nextGrowth = 0;
    return 0;
  }

  private boolean walk(long weight) {
    boolean wanted = arrive(0, weight);
    int depth = 0;
    while (true) {
      int entry = wanted ? nextEntry(depth) : -1;
      if (entry >= 0) {
        Adjacency lists = stepperAt(depth).adjacency;
        relationships[depth] = lists.relationships[entry];
        taken.set(relationships[depth], true);
        nodes[++depth] = lists.targets[entry];
        wanted = arrive(depth, weight);
      } else if (depth == 0) {
        return wanted;
      } else {
        taken.set(relationships[--depth], false);
      }
    }
  }

  /** Gives the trail if it is one, and opens the entries that may lengthen it. */
  private boolean arrive(int depth, long weight) {
    if (depth + 1 == nodes.length) {
      grow();
    }
    entries[depth] = 0;
    limits[depth] = 0;
    Cell target = search.target();
    if (stride == 1 || depth % stride == 0) {
      if (prefixTest != null) {
        keep(depth);
        if (prefixTest.getAsLong() != 1) {
          return true;
        }
      }
      if (depth >= fewest && (target == null || target.bits == nodes[depth])) {
        end.bits = nodes[depth];
        if (keepsTrail) {
          keep(depth);
        }
        if (!next.push(weight)) {
          return false;
        }
      }
    }
    if (depth < most && !(search.link().simple() && depth > 0 && nodes[depth] == nodes[0])) {
      Stepper stepper = stepperAt(depth);
      stepper.open(nodes, relationships, depth);
      entries[depth] = stepper.from;
      limits[depth] = stepper.to;
      if (around != null && stepper.from < stepper.to) {
        widen(around, depth, stepper.to - stepper.from);
      }
    }
    return true;
  }

  private void widen(Ball ball, int depth, int entryCount) {
    spent += 8 + entryCount;
    if (spent > nextGrowth
        && ball.radius < search.link().max() - 1 - depth / stride / 2
        && !ball.isComplete()) {
      ball.grow(null);
      nextGrowth = spent + ball.nextCost();
    }
  }

  private int nextEntry(int depth) {
    Stepper stepper = stepperAt(depth);
    int[] targets = stepper.adjacency.targets;
    Ball ball = around;
    long roundsLeft = stride == 1 ? most - depth - 1 : (most - depth - 1) / stride;
    boolean prunes =
        ball != null
            && (stride == 1 || (depth + 1) % stride == 0)
            && (roundsLeft <= ball.radius || ball.isComplete());
    for (int entry = entries[depth], limit = limits[depth]; entry < limit; entry++) {
      if (ball != null && prunes) {
        int distance = ball.distance(targets[entry]);
        if (distance < 0 || distance > roundsLeft) {
          continue;
        }
      }
      if (!taken.has(stepper.adjacency.relationships[entry])
          && !(search.link().simple() && isWithin(targets[entry], depth))
          && stepper.accepts(entry, nodes, relationships, depth)) {
        entries[depth] = entry + 1;
        return entry;
      }
    }
    return -1;
  }

  private boolean isWithin(int node, int depth) {
    for (int place = 1; place <= depth; place++) {
      if (nodes[place] == node) {
        return true;
      }
    }
    return false;
  }

  private Stepper stepperAt(int depth) {
    return steppers[depth < stride ? depth : stride == 1 ? 1 : stride + depth % stride];
  }

  private void keep(int depth) {
    int[] ownNodes = Arrays.copyOf(nodes, depth + 1);
    int[] ownRelationships = Arrays.copyOf(relationships, depth);
    meter.tick(8 + depth);
    trail.object =
        search.forwards()
            ? new Trail(ownNodes, ownRelationships)
            : new Trail(IntArrays.reverse(ownNodes), IntArrays.reverse(ownRelationships));
  }

  private void grow() {
    meter.reserve(8L * nodes.length * Integer.BYTES);
    nodes = Arrays.copyOf(nodes, 2 * nodes.length);
    relationships = Arrays.copyOf(relationships, nodes.length);
    entries = Arrays.copyOf(entries, nodes.length);
    limits = Arrays.copyOf(limits, nodes.length);
  }
}
