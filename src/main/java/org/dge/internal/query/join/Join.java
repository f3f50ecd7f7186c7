package org.dge.internal.query.join;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dge.internal.pattern.LabelExpr;
import org.dge.internal.query.code.Compiler;
import org.dge.internal.query.data.Adjacency;
import org.dge.internal.query.path.TrailRules;
import org.dge.internal.query.step.Access;
import org.dge.internal.query.tree.Expr;
import org.dge.internal.query.tree.Exprs;
import org.dge.internal.query.tree.Fn;
import org.dge.internal.query.tree.Link;
import org.dge.internal.query.tree.Symbol;
import org.jspecify.annotations.Nullable;

/**
 * A {@link Term} with its variables numbered, and with what is measured of each. Sets are masks.
 */
final class Join {
  final List<Symbol> variables;
  final int nodeCount;
  final long inputs;
  final List<Edge> edges = new ArrayList<>();
  final List<Condition> conditions = new ArrayList<>();
  final Candidates[] candidates;
  final Compiler scope;

  private final Statistics statistics;
  private final @Nullable Side[] sides;

  private record Side(List<Adjacency> lists, Statistics.Arrival arrival, boolean isSafe) {}

  /** A link, by its variables. Its {@code tests} are on {@link Statistics#RELATIONSHIP}. */
  record Edge(
      Link link, int variable, int from, int to, List<Expr> tests, @Nullable TrailRules rules) {
    long mask() {
      return 1L << variable | 1L << from | 1L << to;
    }

    int end(boolean start) {
      return start ? from : to;
    }
  }

  /**
   * A condition that is not one element's own, or else a weight.
   *
   * @param ranged the variables through one of whose properties alone it compares
   * @param isCorrelated whether it reads anything from outside that is no constant
   */
  record Condition(
      Expr test,
      long mask,
      long ranged,
      double selectivity,
      double cost,
      boolean isCorrelated,
      boolean isWeight) {}

  /** {@code bound} are the nodes that come from the input. The scope has every symbol. */
  Join(Term term, Set<Symbol> bound, Statistics statistics, Compiler scope) {
    this.statistics = statistics;
    this.scope = scope;
    this.nodeCount = term.nodes().size();
    this.variables =
        Stream.concat(term.nodes().stream(), term.links().stream().map(Link::symbol)).toList();
    this.inputs = mask(bound);
    this.sides = new Side[2 * variables.size()];
    List<List<Expr>> own =
        Stream.<List<Expr>>generate(ArrayList::new).limit(variables.size()).toList();
    for (Expr test : term.conditions()) {
      Condition condition = condition(test, false);
      int variable = Long.numberOfTrailingZeros(condition.mask);
      boolean isOwn =
          Long.bitCount(condition.mask) == 1
              && !condition.isCorrelated
              && variables.get(variable).kind() != Symbol.Kind.TRAIL
              && !Exprs.has(test, Expr.Subquery.class::isInstance);
      if (isOwn) {
        Symbol stand = variable < nodeCount ? Statistics.NODE : Statistics.RELATIONSHIP;
        own.get(variable).add(Exprs.substitute(test, Map.of(variables.get(variable), stand.ref())));
      }
      if (!isOwn || (inputs & condition.mask) != 0) {
        conditions.add(condition);
      }
    }
    if (term.weight() != null) {
      conditions.add(condition(term.weight(), true));
    }
    for (Link link : term.links()) {
      int variable = variables.indexOf(link.symbol());
      edges.add(
          new Edge(
              link,
              variable,
              variables.indexOf(link.from()),
              variables.indexOf(link.to()),
              own.get(variable),
              link.isTrail() ? new TrailRules(link, List.copyOf(term.conditions()), scope) : null));
    }
    this.candidates = new Candidates[nodeCount];
    Arrays.setAll(
        candidates,
        node ->
            candidates(node, (inputs >>> node & 1) == 0 ? own.get(node) : labelsIn(own.get(node))));
  }

  long all() {
    return (1L << variables.size()) - 1;
  }

  long mask(Collection<Symbol> symbols) {
    long mask = 0;
    for (Symbol symbol : symbols) {
      int variable = variables.indexOf(symbol);
      mask |= variable < 0 ? 0 : 1L << variable;
    }
    return mask;
  }

  List<Symbol> symbols(long mask) {
    return IntStream.range(0, variables.size())
        .filter(bit -> (mask >>> bit & 1) != 0)
        .mapToObj(variables::get)
        .toList();
  }

  Edge edgeOf(int variable) {
    return edges.get(variable - nodeCount);
  }

  /** Whether it is certain to have no match. */
  boolean isEmpty() {
    return Arrays.stream(candidates).anyMatch(nodes -> nodes.size == 0);
  }

  /** The lists of each of a link's hops, taken from its start or from its end. */
  List<Adjacency> lists(Edge edge, boolean forwards) {
    return side(edge, forwards).lists;
  }

  /** What the last of those hops comes to. */
  Statistics.Arrival arrival(Edge edge, boolean forwards) {
    return side(edge, forwards).arrival;
  }

  /** Null unless a single relationship that is no longer open has the same two ends. */
  Statistics.@Nullable Alongside alongside(Edge edge, boolean forwards, long open) {
    for (Edge other : edges) {
      if ((other.mask() & open) == 0
          && !other.link.isTrail()
          && other.from != other.to
          && (other.mask() ^ edge.mask()) == (1L << other.variable | 1L << edge.variable)) {
        long both = other.mask() ^ edge.mask();
        return statistics.alongside(
            lists(other, other.from == edge.end(forwards)).get(0),
            lists(edge, forwards).get(0),
            conditions.stream().anyMatch(one -> one.mask == both && one.test.is(Fn.APART)));
      }
    }
    return null;
  }

  /** Whether it leads only to nodes that the far end's own conditions accept. */
  boolean arrivesSafely(Edge edge, boolean forwards) {
    return side(edge, forwards).isSafe;
  }

  private Side side(Edge edge, boolean forwards) {
    int place = 2 * edge.variable + (forwards ? 0 : 1);
    Side side = sides[place];
    if (side == null) {
      List<Link.Hop> hops = edge.link.hopsFrom(forwards);
      List<Adjacency> lists = hops.stream().map(scope.data::adjacency).toList();
      Candidates target = candidates[edge.end(!forwards)];
      side =
          new Side(
              lists,
              statistics.arrival(hops.get(hops.size() - 1), edge.tests, target, scope),
              target.tests.isEmpty()
                  && lists.get(hops.size() - 1).leadsOnlyTo(scope.data.labelSets(target.labels)));
      sides[place] = side;
    }
    return side;
  }

  private static List<Expr> labelsIn(List<Expr> tests) {
    return tests.stream().filter(Join::isLabelTest).toList();
  }

  private static boolean isLabelTest(Expr test) {
    return test instanceof Expr.HasLabels labels && labels.owner().equals(Statistics.NODE.ref());
  }

  private Candidates candidates(int node, List<Expr> own) {
    List<Link.Hop> hops = new ArrayList<>();
    for (Edge edge : edges) {
      for (boolean start : new boolean[] {true, false}) {
        if (edge.end(start) == node && edge.link.min() > 0) {
          hops.add(edge.link.hopsFrom(start).get(0));
        }
      }
    }
    return statistics.candidates(
        LabelExpr.allOf(
            labelsIn(own).stream().map(test -> ((Expr.HasLabels) test).labels()).toList()),
        own.stream().filter(test -> !isLabelTest(test)).distinct().toList(),
        hops,
        scope);
  }

  private Condition condition(Expr test, boolean isWeight) {
    Set<Symbol> read = Exprs.reads(test);
    long mask = mask(read);
    long ranged = 0;
    for (Symbol symbol : isWeight ? List.<Symbol>of() : symbols(mask)) {
      ranged |= Access.keyOf(test, List.of(symbol)) == null ? 0 : mask(List.of(symbol));
    }
    boolean differs = test.is(Fn.APART) || test.is(Fn.UNEQUAL) || test.is(Fn.AVOIDS);
    return new Condition(
        test,
        mask,
        ranged,
        isWeight || differs || test instanceof Expr.HasLabels ? 1 : test.is(Fn.EQUAL) ? 0.02 : 0.5,
        Exprs.has(test, Expr.Subquery.class::isInstance) ? 60 : Exprs.isCostly(test) ? 200 : 8,
        read.stream()
            .anyMatch(
                symbol -> !variables.contains(symbol) && !scope.code(symbol).facts().constant()),
        isWeight);
  }
}
