package org.dge.internal.query.join;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.dge.internal.query.data.Adjacency;
import org.dge.internal.query.join.Join.Condition;
import org.dge.internal.query.join.Join.Edge;
import org.dge.internal.query.path.Rule;
import org.dge.internal.query.path.TrailRules;
import org.dge.internal.query.step.Choices;
import org.dge.internal.query.step.Joining;
import org.dge.internal.query.tree.Expr;
import org.dge.internal.query.tree.Fn;
import org.dge.internal.query.tree.Link;
import org.dge.internal.query.tree.Symbol;

/** The cost model: the moves that can come next, and what each is expected to cost and to give. */
final class Moves {
  private static final double CALL = 12;
  private static final double SEARCH = 25;
  private static final double CACHE_MISS = 35;
  private static final double HASH = 60;
  private static final int CACHED_ENTRIES = 1 << 18;
  private static final double FEW_CANDIDATES = 16;
  private static final int LONGEST_ESTIMATED = 12;
  private static final int LONGEST_PREFIX = 8;

  private final Join join;
  private final Choices choices;
  private final Map<Move.Scan, Double> lookedUp = new HashMap<>();
  private final IdentityHashMap<Condition, Map<Integer, TrailRules.Derived>> derived =
      new IdentityHashMap<>();

  /**
   * Some moves that bind variables, and where they lead.
   *
   * @param cost what they take whatever they find
   * @param rowCost what going through all that they find takes
   */
  record Option(List<Move> moves, Progress after, double cost, double rowCost) {}

  /**
   * What a plan is for.
   *
   * @param live the variables that it must bind
   * @param shortest those of them that are trails of which only the least length is read
   * @param tallies whether its rows are only counted
   */
  record Goal(long live, long shortest, boolean countsRepeats, boolean tallies) {}

  Moves(Join join, Choices choices) {
    this.join = join;
    this.choices = choices;
  }

  List<Option> from(Progress at, Goal goal) {
    List<Option> options = new ArrayList<>();
    for (Edge edge : join.edges) {
      boolean closes = !at.isOpen(edge.from()) && !at.isOpen(edge.to());
      for (boolean forwards : new boolean[] {true, false}) {
        if (!at.isOpen(edge.variable()) || at.isOpen(edge.end(forwards))) {
          continue;
        }
        if (edge.link().isTrail()) {
          addWalks(edge, forwards, at, goal, options);
        } else if (!closes || forwards == at.turns[edge.from()] <= at.turns[edge.to()]) {
          options.add(follow(edge, forwards, at, goal));
        }
      }
    }
    boolean mustScan = options.isEmpty();
    List<Option> lookups = new ArrayList<>();
    for (int node = 0; node < join.nodeCount; node++) {
      if (at.isOpen(node) && (mustScan || join.candidates[node].size <= FEW_CANDIDATES)) {
        options.add(scan(new Move.Scan(node, null, List.of()), at));
      }
      if (at.isOpen(node) && choices.allows(Joining.LOOKUPS)) {
        addLookups(node, at, lookups);
      }
    }
    options.addAll(lookups);
    return choices.tuning().forced() && !lookups.isEmpty() ? lookups : options;
  }

  /** The conditions that binding these variables completes. */
  List<Condition> completed(long bound, Progress before) {
    List<Condition> ready = new ArrayList<>();
    for (Condition condition : join.conditions) {
      if ((condition.mask() & bound) != 0 && (condition.mask() & before.open & ~bound) == 0) {
        ready.add(condition);
      }
    }
    ready.sort(Comparator.comparing(Condition::isWeight).thenComparingDouble(Condition::cost));
    return ready;
  }

  private void addLookups(int node, Progress at, List<Option> options) {
    addLookup(new Move.Scan(node, null, List.of()), at, options);
    for (Edge edge : join.edges) {
      if (!edge.link().isTrail()
          && (edge.mask() & ~at.open) == 0
          && (edge.from() == node || edge.to() == node)) {
        addLookup(new Move.Scan(node, edge, List.of()), at, options);
      }
    }
  }

  private void addLookup(Move.Scan plain, Progress at, List<Option> options) {
    long keyed = plain.keyed();
    List<Condition> equalities = new ArrayList<>();
    long read = 0;
    for (Condition condition : join.conditions) {
      if ((condition.mask() & keyed) != 0
          && (condition.mask() & at.open & ~keyed) == 0
          && !condition.isWeight()
          && Lookup.keySide(condition.test(), join.symbols(keyed)) >= 0) {
        equalities.add(condition);
        read |= condition.mask();
      }
    }
    if ((read & Long.highestOneBit(keyed)) != 0) {
      options.add(scan(new Move.Scan(plain.node(), plain.via(), equalities), at));
    }
  }

  private Option scan(Move.Scan scan, Progress at) {
    int node = scan.node();
    Candidates candidates = join.candidates[node];
    boolean looksUp = !scan.equalities().isEmpty();
    Progress after = new Progress(at);
    after.rows *=
        looksUp
            ? lookedUp.computeIfAbsent(
                scan, unused -> new Lookup(scan, join, join.scope).expectedNodes())
            : candidates.size;
    double rowCost = 4 * after.rows;
    List<Move> moves = new ArrayList<>(List.of(scan));
    for (Condition condition : completed(1L << node, at)) {
      moves.add(new Move.Test(condition));
      rowCost += condition.cost() * after.rows;
      after.rows *= scan.equalities().contains(condition) ? 1 : condition.selectivity();
    }
    after.bind(node, candidates.sample);
    after.held |= 1L << node;
    after.outermost |= at.isOutermost ? 1L << node : 0;
    Edge via = scan.via();
    double hashed =
        via == null ? candidates.size : join.lists(via, via.from() == node).get(0).size();
    return new Option(moves, after, looksUp ? HASH * (hashed + at.rows) : 0, rowCost);
  }

  private Option follow(Edge edge, boolean forwards, Progress at, Goal goal) {
    int source = edge.end(forwards);
    int target = edge.end(!forwards);
    boolean closes = !at.isOpen(target);
    Adjacency adjacency = join.lists(edge, forwards).get(0);
    Adjacency back = join.lists(edge, !forwards).get(0);
    Statistics.Arrival arrival = join.arrival(edge, forwards);
    long bound = 1L << edge.variable() | (closes ? 0 : 1L << target);
    Statistics.Arrival departure = join.arrival(edge, !forwards);
    // A few hubs have most entries, and an even sample of the nodes would miss them.
    boolean isEven =
        Arrays.equals(at.samples[source], join.candidates[source].sample)
            && (join.inputs >>> source & 1) == 0;
    double fan =
        isEven
            ? (adjacency.size() * departure.nodeShare() + 0.25)
                / Math.max(1, join.candidates[source].size)
            : Statistics.fanOut(adjacency, at.samples[source]);
    double cost =
        at.rows
            * (CALL
                + (adjacency.size() > CACHED_ENTRIES && at.held != 1L << source ? CACHE_MISS : 0));
    Statistics.Alongside alongside = closes ? join.alongside(edge, forwards, at.open) : null;
    if (closes) {
      fan =
          alongside != null
              ? alongside.fan()
              : Math.min(
                  fan,
                  fan * Statistics.fanOut(back, at.samples[target]) / (adjacency.size() + 1.0));
      cost = at.rows * (at.rowsAt[source] * 4 < at.rows ? 3 : CALL + SEARCH);
    }
    List<Condition> conditions = completed(bound, at);
    int ranges = 0;
    for (Condition condition : conditions) {
      ranges +=
          Long.bitCount(condition.mask() & bound) == 1 && (condition.ranged() & bound) != 0 ? 1 : 0;
    }
    double entries = at.rows * fan;
    boolean seeks =
        ranges > 0
            && choices.wants(
                Joining.SEEKS,
                closes
                    ? 8 * at.rows > adjacency.size()
                    : fan > 2 && 8 * entries > adjacency.size());
    boolean filters = !edge.tests().isEmpty() || (!closes && !join.arrivesSafely(edge, forwards));
    double share = arrival.share() * (closes ? 1 : arrival.nodeShare());
    boolean narrows =
        filters
            && choices.wants(
                Joining.NARROWED_LISTS,
                entries > (0.5 + 1.5 * share) * adjacency.size()
                    || (closes && at.rows > adjacency.size()));
    cost += (seeks ? at.rows * SEARCH : 0) + (narrows ? (1.5 + 6 * share) * adjacency.size() : 0);
    double perEntry = filters && !narrows ? 10 : 0;
    double passing = entries * share;
    entries = narrows ? passing : entries;
    for (Condition condition : conditions) {
      boolean isRange =
          seeks
              && Long.bitCount(condition.mask() & bound) == 1
              && (condition.ranged() & bound) != 0;
      double selectivity =
          isRange && ranges > 1 ? Math.min(0.25, condition.selectivity()) : condition.selectivity();
      entries *= isRange ? selectivity : 1;
      passing *= selectivity;
      perEntry += isRange ? 0 : condition.test().is(Fn.APART) ? 0.5 : condition.cost();
    }
    Progress after = new Progress(at);
    after.rows = passing;
    after.bind(edge.variable(), arrival.sample());
    if (alongside != null && alongside.fan() > 1) {
      // Most rows are now those of the few pairs that have many relationships.
      after.samples[source] = alongside.sources();
      after.samples[target] = alongside.targets();
    }
    if (!closes) {
      after.samples[source] =
          isEven ? departure.sample() : Statistics.byDegree(adjacency, at.samples[source]);
      long tested = 0;
      for (Condition condition : conditions) {
        tested |= condition.mask() & ~bound & ~(1L << source);
      }
      double fanIn = Statistics.fanOut(back, arrival.sample());
      after.spread =
          new Progress.Spread(
              source, target, at.rows, fanIn, arrival.parallel(), tested, seeks && perEntry < 1);
      after.bind(target, arrival.sample());
    }
    after.held |= bound;
    after.isOutermost &= (goal.live >>> edge.variable() & 1) != 0;
    after.outermost |= after.isOutermost ? bound : 0;
    boolean isCounted = goal.tallies && after.open == 0 && perEntry < 1;
    return new Option(
        List.of(new Move.Follow(edge, forwards, closes, conditions, seeks, narrows)),
        after,
        cost,
        entries * (perEntry + (isCounted ? 0 : perEntry < 1 ? 2 : 5)));
  }

  private void addWalks(Edge edge, boolean forwards, Progress at, Goal goal, List<Option> options) {
    long trail = 1L << edge.variable();
    boolean closes = !at.isOpen(edge.end(!forwards));
    List<Rule> rules = new ArrayList<>();
    Set<Condition> settled = Collections.newSetFromMap(new IdentityHashMap<>(4));
    long rivals = 0;
    boolean isRead = (goal.live & ~goal.shortest & trail) != 0;
    boolean hasOpenRival = false;
    for (Condition condition : join.conditions) {
      boolean isReady = (condition.mask() & at.open) == trail;
      if ((condition.mask() & trail) == 0) {
        continue;
      }
      if (condition.test().is(Fn.APART)) {
        rivals |= isReady ? condition.mask() & ~trail : 0;
        settled.addAll(isReady ? List.of(condition) : List.of());
        hasOpenRival |= !isReady;
      } else if (isReady && addRules(edge, condition, forwards, rules)) {
        settled.add(condition);
      } else {
        isRead = true;
      }
    }
    Link link = edge.link();
    List<Rule> pairs = rules.stream().filter(rule -> rule.kind() != Rule.Kind.EACH).toList();
    boolean needsOnlyEnds =
        !goal.countsRepeats
            && !isRead
            && !link.simple()
            && link.hops().size() == 1
            && choices.allows(Joining.REACH);
    Move.Method method = Move.Method.EVERY_TRAIL;
    if (needsOnlyEnds && !hasOpenRival && pairs.isEmpty() && link.min() <= LONGEST_PREFIX) {
      method = Move.Method.REACH;
    } else if (needsOnlyEnds && !hasOpenRival && pairs.size() == 1 && isOrder(edge, pairs.get(0))) {
      method = Move.Method.EARLIEST_ARRIVAL;
    } else if (needsOnlyEnds && !closes) {
      List<Rule> each = rules.stream().filter(rule -> rule.kind() == Rule.Kind.EACH).toList();
      options.add(
          walk(
              new Move.Walk(edge, forwards, false, Move.Method.CANDIDATE_ENDS, each, 0, false),
              Set.of(),
              at));
    }
    boolean keeps = isRead || hasOpenRival || (goal.live & trail) != 0;
    options.add(
        walk(new Move.Walk(edge, forwards, closes, method, rules, rivals, keeps), settled, at));
  }

  private static boolean isOrder(Edge edge, Rule rule) {
    Expr key = requireNonNull(edge.rules()).orderedKey(rule);
    return key != null
        && key.operand(0) instanceof Expr.Ref owner
        && owner.symbol().kind() == Symbol.Kind.RELATIONSHIP
        && edge.link().min() <= 1
        && (rule.test().is(Fn.LESS)
            || edge.link().hops().get(0).direction() != Link.Direction.BOTH);
  }

  /** Returns whether the rules that it added say all that the condition does. */
  private boolean addRules(Edge edge, Condition condition, boolean forwards, List<Rule> rules) {
    if (!choices.allows(Joining.TRAIL_RULES) || condition.isWeight()) {
      return false;
    }
    TrailRules source = requireNonNull(edge.rules());
    TrailRules.Derived found =
        derived
            .computeIfAbsent(condition, unused -> new HashMap<>())
            .computeIfAbsent(edge.variable(), unused -> source.derive(condition.test()));
    List<Rule> usable =
        found.rules().stream().filter(rule -> forwards || rule.kind().worksBackwards()).toList();
    rules.addAll(usable);
    return found.exact() && usable.size() == found.rules().size();
  }

  private Option walk(Move.Walk walk, Set<Condition> settled, Progress at) {
    Edge edge = walk.edge();
    Link link = edge.link();
    int target = edge.end(!walk.forwards());
    double each = 1;
    boolean isOrdered = false;
    for (Rule rule : walk.rules()) {
      each *= rule.kind() == Rule.Kind.PAIR ? 1 : 0.4;
      isOrdered |= rule.kind() == Rule.Kind.PAIR;
    }
    int[] sample = at.samples[edge.end(walk.forwards())];
    double ways = 1;
    double visited = 1;
    double ends = link.min() == 0 ? 1 : 0;
    Adjacency lists = join.lists(edge, true).get(0);
    for (int round = 1; round <= Math.min(link.max(), LONGEST_ESTIMATED); round++) {
      for (Adjacency adjacency : join.lists(edge, walk.forwards())) {
        ways *= Statistics.fanOut(adjacency, sample);
        sample = adjacency.sampleTargets;
      }
      ways *= isOrdered ? each / round : each;
      visited += ways;
      ends += round >= Math.min(link.min(), LONGEST_ESTIMATED) ? ways : 0;
    }
    double nodes = lists.sources.length + 1.0;
    double work = 15 * visited;
    if (walk.method() != Move.Method.EVERY_TRAIL) {
      work = 4 * Math.min(visited, lists.size());
      ends = Math.min(ends, 2 * nodes);
    }
    Statistics.Arrival arrival = join.arrival(edge, walk.forwards());
    Progress after = new Progress(at);
    if (walk.closes()) {
      ends = walk.method() == Move.Method.EVERY_TRAIL ? ends / nodes : Math.min(1, ends / nodes);
      work = walk.method() == Move.Method.REACH ? Math.min(work, 20 * Math.sqrt(work)) : work / 4;
    }
    after.rows *=
        walk.closes()
            ? ends
            : ends * Math.max(arrival.nodeShare(), link.min() == 0 ? 1 / (1 + ends) : 0);
    long bound =
        (walk.method() == Move.Method.CANDIDATE_ENDS ? 0 : 1L << edge.variable())
            | (walk.closes() ? 0 : 1L << target);
    List<Move> moves = new ArrayList<>(List.of(walk));
    double rowCost = at.rows * (work + (walk.keeps() ? 30 * ends : 0));
    for (Condition condition : completed(bound, at)) {
      if (!settled.contains(condition)) {
        moves.add(new Move.Test(condition));
        rowCost += condition.cost() * after.rows;
        after.rows *= condition.selectivity();
      }
    }
    for (long left = bound; left != 0; left &= left - 1) {
      after.bind(Long.numberOfTrailingZeros(left), arrival.sample());
    }
    after.held |=
        walk.method() == Move.Method.EVERY_TRAIL || walk.keeps() ? bound : bound & 1L << target;
    after.isOutermost = false;
    return new Option(moves, after, at.rows * CALL, rowCost);
  }
}
