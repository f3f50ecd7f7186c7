package org.dge.internal.planner;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.dge.internal.graph.Kinds;
import org.dge.internal.problem.Constraint;
import org.dge.internal.problem.Edge;
import org.dge.internal.problem.Element;
import org.dge.internal.problem.Fold;
import org.dge.internal.problem.Induced;
import org.dge.internal.problem.Inequality;
import org.dge.internal.problem.Layout;
import org.dge.internal.problem.PlanArguments;
import org.dge.internal.problem.Problem;
import org.jspecify.annotations.Nullable;

/**
 * All of a problem that the soundness of a walk's plan may depend on. It has no value of a
 * parameter or of the graph, so a plan for one outline is right for every problem with an equal
 * one.
 *
 * <p>Its elements name a relationship, and a repeated part, by the index of the link.
 *
 * @param vertices for each, the problem's elements that its node can be
 * @param paths for each of the problem's repeated parts, its links from left to right
 */
record Outline(
    List<List<Element>> vertices,
    List<Link> links,
    List<Test> tests,
    List<Carry> carries,
    List<Fact> facts,
    List<List<Integer>> paths,
    Traits traits,
    @Nullable Seed seed) {
  /**
   * The vertex that starts from the seeds, and the link that must then touch, if the vertex need
   * not.
   */
  record Seed(int vertex, int link) {}

  /** Another link, and how many repetitions the two have together. */
  record Joint(int other, int min, int max) {}

  /** An edge, or a repeated part. */
  record Link(
      int left,
      int right,
      boolean isRepeated,
      int min,
      int max,
      List<Hop> hops,
      @Nullable Joint joint) {
    int end(boolean forwards) {
      return forwards ? right : left;
    }

    /** The hop that comes at a place, on the way from one end. */
    Hop hop(int place, boolean forwards) {
      return hops.get(forwards ? place : hops.size() - 1 - place);
    }

    BitSet kinds(int place, boolean forwards) {
      return forwards ? hop(place, true).rightwards : hop(place, false).leftwards;
    }

    long mostHops() {
      return Math.min(Problem.UNBOUNDED, (long) max * hops.size());
    }
  }

  /** {@code relationship} is the problem's element. */
  record Hop(BitSet rightwards, BitSet leftwards, Element relationship) {}

  /**
   * A constraint.
   *
   * @param own its elements, as the problem names them
   * @param reads the same, as the outline does
   * @param bounds how many facts together say all that it does, or 0
   */
  record Test(
      int constraint,
      List<Element> own,
      List<Element> reads,
      Constraint.Whole whole,
      boolean needsLoading,
      int bounds) {
    Test reading(UnaryOperator<Element> renaming) {
      return new Test(
          constraint, own, reads.stream().map(renaming).toList(), whole, needsLoading, bounds);
    }

    boolean readsRelationships() {
      return whole == Constraint.Whole.NODES_AND_RELATIONSHIPS
          || reads.stream().anyMatch(element -> !element.isNode());
    }
  }

  /** A constraint's {@link Fold} along a link. */
  record Carry(Test test, int link, boolean isExact) {}

  /** An element's value in a column. */
  record Key(Element element, int column, boolean mayStray) {
    Key on(Element other) {
      return new Key(other, column, mayStray);
    }
  }

  /**
   * An {@link Inequality}, or what follows from several.
   *
   * @param chain their numbers
   * @param isOrder whether it says exactly {@code low <= high}, or more
   */
  record Fact(
      @Nullable Key low, @Nullable Key high, List<Integer> chain, boolean isOrder, boolean chains) {
    Fact reading(UnaryOperator<Element> renaming) {
      return new Fact(
          low == null ? null : low.on(renaming.apply(low.element)),
          high == null ? null : high.on(renaming.apply(high.element)),
          chain,
          isOrder,
          chains);
    }
  }

  /** {@code edges} is the number of the problem's own, and {@code whole} whether the graph is. */
  record Traits(int vertices, int edges, boolean induced, boolean parallel, boolean whole) {}

  static Outline of(PlanArguments arguments, boolean carries) {
    Problem problem = arguments.problem();
    int edges = problem.edges().size();
    List<Link> links = new ArrayList<>();
    List<List<Integer>> paths = new ArrayList<>();
    for (Edge edge : problem.edges()) {
      Hop hop =
          new Hop(
              Kinds.set(edge.fromStart()),
              Kinds.set(edge.fromEnd()),
              Element.relationship(links.size()));
      links.add(new Link(edge.start(), edge.end(), false, 1, 1, List.of(hop), null));
    }
    for (Problem.Repeat repeat : problem.repeats()) {
      List<Hop> hops = new ArrayList<>();
      for (Edge hop : repeat.hops()) {
        int index = hops.size();
        hops.add(
            new Hop(
                Kinds.set(hop.kindsFrom(index)),
                Kinds.set(hop.kindsFrom(index + 1)),
                new Element(false, index, paths.size(), Element.Role.EACH)));
      }
      paths.add(List.of(links.size()));
      links.add(
          new Link(repeat.left(), repeat.right(), true, repeat.min(), repeat.max(), hops, null));
    }
    List<Test> tests = new ArrayList<>();
    List<Carry> folds = new ArrayList<>();
    for (Constraint constraint : arguments.ownConstraints()) {
      Fold fold = carries ? constraint.fold() : null;
      if (fold != null) {
        folds.add(
            new Carry(
                test(tests.size(), fold.reads(), constraint, edges),
                edges + fold.repeat(),
                fold.isExact()));
      }
      tests.add(test(tests.size(), constraint.reads(), constraint, edges));
    }
    List<Fact> facts = new ArrayList<>();
    for (Inequality inequality : arguments.inequalities()) {
      facts.add(
          new Fact(
              key(inequality.low(), arguments),
              key(inequality.high(), arguments),
              List.of(facts.size()),
              inequality.slope().isExactOrder(),
              inequality.chains()));
    }
    List<List<Element>> vertices = new ArrayList<>();
    while (vertices.size() < problem.vertices().size()) {
      vertices.add(List.of(Element.node(vertices.size())));
    }
    return new Outline(
        vertices,
        links,
        tests,
        folds,
        facts,
        paths,
        new Traits(
            vertices.size(),
            edges,
            problem.find(Induced.class) != null,
            problem.graph().traits().parallel(),
            problem.graph().whole() != null),
        null);
  }

  /** Numbers the outline's elements. */
  Layout layout() {
    return new Layout(
        vertices.size(), links.size(), links.stream().mapToInt(link -> link.hops.size()).toArray());
  }

  /**
   * The problem's elements that a repeated part's node can be. Each end of a repetition is the
   * other too.
   */
  static List<Element> nodeOrigins(Element hop, int index, int hops) {
    return (index == 0 || index == hops ? IntStream.of(0, hops) : IntStream.of(index))
        .mapToObj(place -> new Element(true, place, hop.repeat(), Element.Role.EACH))
        .toList();
  }

  static Test test(int number, PlanArguments arguments) {
    Constraint constraint = arguments.constraints().get(number);
    return test(number, constraint.reads(), constraint, arguments.problem().edges().size());
  }

  private static Test test(int number, List<Element> own, Constraint constraint, int edges) {
    List<Element> reads = new ArrayList<>(own.size());
    own.forEach(element -> reads.add(renamed(element, edges)));
    return new Test(
        number,
        own,
        reads,
        constraint.readsWhole(),
        constraint.needsLoading(),
        constraint.equalsItsBounds() ? constraint.bounds().size() : 0);
  }

  private static @Nullable Key key(Inequality.@Nullable Key key, PlanArguments arguments) {
    return key == null
        ? null
        : new Key(
            renamed(key.element(), arguments.problem().edges().size()),
            arguments.numberOf(key.column()),
            key.column().column().facts().strays());
  }

  private static Element renamed(Element element, int edges) {
    return element.isFixed()
        ? element
        : new Element(element.isNode(), element.index(), edges + element.repeat(), element.role());
  }
}
