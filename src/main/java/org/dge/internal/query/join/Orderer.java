package org.dge.internal.query.join;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import org.dge.internal.query.join.Join.Condition;
import org.dge.internal.query.join.Move.Plan;
import org.dge.internal.query.join.Moves.Goal;
import org.dge.internal.query.join.Moves.Option;
import org.dge.internal.query.step.Choices;
import org.dge.internal.query.step.Joining;
import org.dge.internal.query.tree.Symbol;

/**
 * Finds a cheap order for a join. After each move it splits what is left into independent parts,
 * counts those that nothing reads, and merges rows that no longer differ.
 */
final class Orderer {
  /** Trying one move takes about so many nanoseconds. */
  private static final double COST_OF_TRY = 5000;

  /** A search for a better plan than the greedy one gets this part of that one's cost. */
  private static final int SEARCHED_PART = 20;

  private static final int MOST_TRIES = 3000;

  private static final int BREADTH = 3;
  private static final int MOST_STARTS = 12;
  private static final double CACHED_GROUPS = 1 << 16;

  private final Join join;
  private final Choices choices;
  private final Moves moves;
  private final Consumer consumer;

  /** Once it has tried so many moves from one start, it takes only the most promising. */
  private int triesPerStart;

  private int tried;

  /**
   * What takes the join's rows.
   *
   * @param keys the variables that its groups are known to tell apart
   * @param groups whether it keeps something for each different row
   */
  record Consumer(long keys, boolean groups, boolean mayStop, boolean merges) {}

  Orderer(Join join, Consumer consumer, Choices choices) {
    this.join = join;
    this.choices = choices;
    this.consumer = consumer;
    this.moves = new Moves(join, choices);
  }

  /** {@code inputs} are the bound nodes, the earliest first, and each with a sample if any. */
  Plan plan(Goal goal, double rows, Map<Integer, int[]> inputs) {
    Progress start = new Progress(join, rows);
    inputs.forEach(
        (node, sample) ->
            start.bind(node, sample.length == 0 ? join.candidates[node].sample : sample));
    List<Move> tests = new ArrayList<>();
    for (Condition condition : join.conditions) {
      if ((condition.mask() & start.open) == 0) {
        tests.add(new Move.Test(condition));
      }
    }
    boolean isOnePart = goal.tallies() && parts(start.open).size() == 1;
    Plan plan = isOnePart ? move(start, goal, true) : split(start, goal, true);
    triesPerStart =
        (int) Math.min(MOST_TRIES, plan.cost() / SEARCHED_PART / COST_OF_TRY)
            / (join.inputs == 0 ? join.nodeCount : 2);
    if (triesPerStart > join.edges.size() && join.edges.size() > 1) {
      Plan searched = isOnePart ? move(start, goal, true) : split(start, goal, true);
      plan = searched.cost() < plan.cost() ? searched : plan;
    }
    return plan.after(tests, 0, 1);
  }

  private Plan move(Progress at, Goal goal, boolean isStart) {
    List<Option> options = moves.from(at, goal);
    options.sort(
        Comparator.comparingDouble(
            option -> option.cost() + option.rowCost() + 20 * option.after().rows));
    Plan best = null;
    for (int place = 0; place < options.size(); place++) {
      Option option = options.get(place);
      if (place >= (isStart ? MOST_STARTS : tried < triesPerStart ? BREADTH : 1)
          || (best != null && option.cost() > best.cost())) {
        break;
      }
      tried = isStart ? 0 : tried + 1;
      join.scope.meter.tick(512);
      Plan rest = split(option.after(), goal, false);
      double fan = option.after().rows / Math.max(at.rows, Double.MIN_NORMAL);
      // A search for one match ends after about as many rows as it takes to find one.
      double part =
          goal.tallies() && !goal.countsRepeats()
              ? Math.min(1, 2 / (fan * Math.min(1, rest.matches())))
              : 1;
      Plan plan =
          new Plan(rest.moves(), part * rest.cost(), rest.rows(), rest.matches())
              .after(option.moves(), option.cost() + part * option.rowCost(), fan);
      best = best == null || plan.cost() < best.cost() ? plan : best;
    }
    return requireNonNull(best);
  }

  private Plan split(Progress before, Goal goal, boolean isStart) {
    Progress at = new Progress(before);
    at.spread = before.spread;
    List<Move> made = new ArrayList<>();
    double cost = 0;
    double matches = 1;
    List<Long> parts = choices.allows(Joining.FACTORS) ? parts(at.open) : List.of();
    // A ring is closed first and in line, where it can meet a whole range of entries.
    boolean closesRing = goal.tallies() && !parts.isEmpty() && isOneRelationship(parts.get(0));
    for (long part : closesRing ? List.<Long>of() : parts) {
      if ((part & goal.live()) == 0) {
        at.open &= ~part;
        if (at.spread != null && (boundary(part) & ~(1L << at.spread.target())) != 0) {
          at.spread = null;
        }
        Plan branch = branch(part, at, goal, isStart);
        made.addAll(branch.moves());
        cost += branch.cost();
        matches *= goal.countsRepeats() ? branch.matches() : Math.min(1, branch.matches());
        at.rows *= Math.min(1, branch.matches());
      }
    }
    long kept = (goal.live() | boundary(at.open)) & ~at.open & ~join.inputs & at.held;
    double merging = goal.tallies() ? 0 : eliminate(kept, at, goal);
    if (merging > 0) {
      made.add(new Move.Eliminate(kept));
    }
    Plan rest =
        at.open == 0
            ? new Plan(List.of(), at.rows * costOfRow(at, goal), at.rows, 1)
            : move(at, goal, isStart);
    return rest.after(made, cost + merging, matches);
  }

  private boolean isOneRelationship(long part) {
    int variable = Long.numberOfTrailingZeros(part);
    return Long.bitCount(part) == 1
        && variable >= join.nodeCount
        && !join.edgeOf(variable).link().isTrail();
  }

  private Plan branch(long part, Progress at, Goal goal, boolean isStart) {
    long boundary = boundary(part);
    List<Condition> conditions =
        join.conditions.stream().filter(condition -> (condition.mask() & part) != 0).toList();
    long free = boundary & ~endsOf(boundary);
    int key = at.lastOf(free);
    double contexts =
        conditions.stream().anyMatch(Condition::isCorrelated)
            ? Math.min(at.rows, inputRows(at))
            : 1;
    for (long left = key < 0 ? 0 : free & ~(1L << key); left != 0; left &= left - 1) {
      contexts = Math.max(contexts, at.rowsAt[Long.numberOfTrailingZeros(left)]);
    }
    boolean isUnique =
        join.inputs == 0 && at.held != 0 && (at.held & ~boundary & ~endsOf(boundary)) == 0;
    double different =
        contexts * (key < 0 ? 1 : Math.min(domain(key), at.rowsAt[key] / contexts + 1));
    boolean remembers = !isUnique && choices.allows(Joining.MEMOS);
    Progress inner = new Progress(at);
    inner.open = part;
    inner.rows = remembers ? distinct(at.rows, different) : at.rows;
    if (key >= 0 && key < join.nodeCount && 4 * inner.rows < at.rows && contexts == 1) {
      inner.samples[key] = join.candidates[key].sample;
    }
    Plan plan = move(inner, new Goal(0, 0, goal.countsRepeats(), true), isStart);
    // A degree is found sooner than it is looked up.
    remembers &=
        choices.wants(
            Joining.MEMOS, plan.moves().size() > 1 || plan.cost() > 1.1 * inner.rows * (12 + 35));
    return new Plan(
        List.of(new Move.Branch(plan, boundary, conditions, !goal.countsRepeats(), remembers)),
        plan.cost() + 10 * inner.rows + (remembers ? 3 : 10) * at.rows,
        0,
        plan.matches());
  }

  /** Merges the rows in the estimates if that pays, and returns its cost, or else zero. */
  private double eliminate(long kept, Progress at, Goal goal) {
    if ((at.held & ~kept & ~endsOf(kept)) == 0
        || (goal.countsRepeats() && consumer.mayStop)
        || (at.open == 0
            && (consumer.merges
                || (at.spread != null
                    && at.spread.isWindow()
                    && (consumer.keys >>> at.spread.target() & 1) == 0)))
        || join.symbols(kept).stream().anyMatch(symbol -> symbol.kind() == Symbol.Kind.TRAIL)) {
      return 0;
    }
    long outer = (at.outermost & ~kept & ~endsOf(kept)) == 0 ? at.outermost : 0;
    double groups = inputRows(at);
    for (long left = outer; left != 0; left &= left - 1) {
      groups = Math.max(groups, at.rowsAt[Long.numberOfTrailingZeros(left)]);
    }
    long varying = kept & ~outer & ~endsOf(kept);
    double perGroup = 1;
    for (long left = varying; left != 0; left &= left - 1) {
      int variable = Long.numberOfTrailingZeros(left);
      perGroup *= Math.min(domain(variable), at.rowsAt[variable] / groups + 1);
    }
    double merged = distinct(at.rows, groups * perGroup);
    Progress.Spread spread = at.spread;
    if (spread != null
        && (kept >>> spread.target() & 1) != 0
        && (spread.tested() & ~kept & ~join.inputs & (1L << join.nodeCount) - 1) == 0) {
      // Rows come together only where their last hops do.
      double sources =
          (kept >>> spread.source() & 1) != 0 ? 1 : Math.max(1, spread.before() / groups);
      merged =
          Math.max(
              merged, at.rows / Math.max(1, Math.min(spread.fanIn(), sources * spread.parallel())));
    }
    boolean isDense =
        varying == 0 || (Long.bitCount(varying) == 1 && varying < 1L << join.nodeCount);
    double cost = at.rows * (isDense ? 2 : merged / groups > CACHED_GROUPS ? 80 : 25) + 6 * merged;
    if (!choices.wants(
        Joining.MERGES,
        merged < 0.8 * at.rows
            && cost < (at.rows - merged) * (at.open == 0 ? costOfRow(at, goal) : 60))) {
      return 0;
    }
    at.rows = merged;
    at.held = kept;
    at.outermost = outer;
    return cost + 1;
  }

  /** Groups that stay open until the end are many, and are found in memory and not in a cache. */
  private double costOfRow(Progress at, Goal goal) {
    if (goal.tallies()) {
      return 0;
    }
    long live = goal.live() & ~join.inputs;
    boolean isPartitioned =
        (at.firstOf(at.outermost) & (consumer.keys | endsOf(consumer.keys))) != 0;
    boolean isWide = consumer.groups && !isPartitioned && Long.bitCount(live) > 1;
    // What follows is likely to start from a node that it reads, and to like its rows together.
    long clustered = at.outermost & live & (1L << join.nodeCount) - 1;
    double passing = (at.firstOf(at.outermost) & clustered) != 0 ? 12 : clustered != 0 ? 14 : 20;
    return isWide ? 100 : consumer.merges ? 3 : passing;
  }

  private double inputRows(Progress at) {
    return join.inputs == 0 ? 1 : at.rowsAt[Long.numberOfTrailingZeros(join.inputs)];
  }

  private double domain(int variable) {
    if (variable < join.nodeCount) {
      return join.candidates[variable].size + 1;
    }
    Join.Edge edge = join.edgeOf(variable);
    return edge.link().isTrail()
        ? Double.MAX_VALUE
        : join.lists(edge, true).get(0).size() * join.arrival(edge, true).share() + 1;
  }

  /** Draws favour hubs, and so repeat more than even ones would. */
  private static double distinct(double draws, double values) {
    return 1 / (1 / Math.max(draws, Double.MIN_NORMAL) + 1 / values);
  }

  /** The ends of the single relationships among these variables. */
  private long endsOf(long variables) {
    long ends = 0;
    for (Join.Edge edge : join.edges) {
      ends |=
          (variables >>> edge.variable() & 1) == 0 || edge.link().isTrail()
              ? 0
              : 1L << edge.from() | 1L << edge.to();
    }
    return ends;
  }

  /** The other variables that these are tied to. */
  private long boundary(long part) {
    long tied = 0;
    for (Join.Edge edge : join.edges) {
      tied |= (edge.mask() & part) == 0 ? 0 : edge.mask();
    }
    for (Condition condition : join.conditions) {
      tied |= (condition.mask() & part) == 0 ? 0 : condition.mask();
    }
    return tied & ~part;
  }

  /** The smallest come first, since they are the cheapest way to drop a row. */
  private List<Long> parts(long open) {
    List<Long> parts = new ArrayList<>();
    for (long left = open; left != 0; left &= ~parts.get(parts.size() - 1)) {
      long part = Long.lowestOneBit(left);
      for (long more = boundary(part) & open; more != 0; more = boundary(part) & open) {
        part |= more;
      }
      parts.add(part);
    }
    parts.sort(Comparator.comparingInt(Long::bitCount));
    return parts;
  }
}
