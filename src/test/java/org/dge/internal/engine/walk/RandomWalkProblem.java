package org.dge.internal.engine.walk;

import it.unimi.dsi.fastutil.HashCommon;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntUnaryOperator;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dge.internal.graph.Graph;
import org.dge.internal.graph.GraphBuilder;
import org.dge.internal.problem.Binding;
import org.dge.internal.problem.Constraint;
import org.dge.internal.problem.Edge;
import org.dge.internal.problem.Element;
import org.dge.internal.problem.Inequality;
import org.dge.internal.problem.Layout;
import org.dge.internal.problem.Problem;
import org.dge.internal.problem.Vertex;
import org.dge.support.Unguarded;

/**
 * A sparse multigraph and a pattern with repeated parts and arbitrary checks, which it solves
 * straight from the definition.
 */
final class RandomWalkProblem {
  private static final int MOST_STEPS = 200_000;

  private final Random random;
  private final int nodes;
  private final List<Link> links = new ArrayList<>();
  private final int[][] bound;
  private final List<Part> parts = new ArrayList<>();
  private final Graph graph;
  private final List<RandomKeys> nodeKeys;
  private final List<RandomKeys> linkKeys;

  private final int[] nodeOf;
  private final BitSet taken = new BitSet();
  private final BitSet used = new BitSet();
  private final List<List<Integer>> paths = new ArrayList<>();
  private final Map<List<?>, Long> matches = new HashMap<>();
  private final int[] firstLinks = new int[8];
  private int steps;

  private record Link(int start, int end, int type) {}

  /** A hop's type is -1 for any, and its way is 1, -1 or 0 for either. */
  private record Hop(int type, int way) {
    Edge toEdge(int left, int right) {
      return Edge.of(
          way < 0 ? right : left,
          way < 0 ? left : right,
          new boolean[] {type != 1, type != 0},
          way != 0);
    }
  }

  /**
   * With {@code max} 0 it is a fixed relationship. {@code rule} picks what its relationships must
   * pass.
   */
  private record Part(int left, int right, int min, int max, List<Hop> hops, Rule rule) {}

  private enum Rule {
    NONE,
    EACH,
    NEIGHBOURS,
    ENDS,
    /**
     * The keys of its last hop rise with each repetition, or those of its own and the part before.
     */
    LINKS_RISE,
    /**
     * The keys rise from each repetition's first node to its last, or from one vertex to another.
     */
    NODES_RISE
  }

  RandomWalkProblem(long seed) {
    random = new Random(HashCommon.murmurHash3(seed));
    nodes = 4 + random.nextInt(14);
    GraphBuilder builder = new GraphBuilder(Unguarded.meter());
    IntStream.range(0, nodes).forEach(builder::addNode);
    for (int id = 0, count = nodes + random.nextInt(2 * nodes); id < count; id++) {
      links.add(
          id > 2 && random.nextInt(8) == 0
              ? links.get(random.nextInt(id))
              : new Link(
                  random.nextInt(nodes),
                  random.nextInt(nodes),
                  id < 2 ? id : random.nextInt(3) / 2));
      builder.addRelationship(id, links.get(id).start, links.get(id).end, links.get(id).type);
    }
    graph = builder.build(id -> new int[0]);
    nodeKeys = drawKeys(nodes, node -> node);
    linkKeys = drawKeys(links.size(), number -> (int) graph.relationshipId(number));
    nodeOf = new int[1 + random.nextInt(3)];
    bound = new int[nodeOf.length][];
    Arrays.setAll(
        bound,
        vertex ->
            random.nextInt(3) == 0
                ? random.ints(1 + random.nextInt(2), 0, nodes).sorted().distinct().toArray()
                : null);
    for (int index = 0, count = Math.max(1, nodeOf.length - 1 + random.nextInt(3));
        index < count;
        index++) {
      drawPart(
          random.nextInt(Math.min(index + 1, nodeOf.length)),
          index + 1 < nodeOf.length ? index + 1 : random.nextInt(nodeOf.length));
    }
    parts.sort(Comparator.comparing(part -> part.max > 0));
  }

  /** Each node mapping with its choices of relationships, or null if there are too many to try. */
  Map<List<?>, Long> solve() {
    assign(0);
    return steps > MOST_STEPS ? null : matches;
  }

  List<?> mapping(Binding match) {
    List<Object> mapping =
        new ArrayList<>(Arrays.stream(match.nodes, 0, nodeOf.length).boxed().toList());
    Arrays.stream(match.pathNodes).forEach(path -> mapping.add(List.copyOf(path)));
    return mapping;
  }

  Problem problem() {
    List<Edge> edges =
        parts.stream()
            .filter(part -> part.max == 0)
            .map(part -> part.hops.get(0).toEdge(part.left, part.right))
            .toList();
    List<Part> repeated = parts.subList(edges.size(), parts.size());
    Layout layout =
        new Layout(
            nodeOf.length,
            edges.size(),
            repeated.stream().mapToInt(part -> part.hops.size()).toArray());
    List<Constraint> checks = new ArrayList<>();
    Problem problem =
        new Problem(
            graph,
            layout,
            Arrays.stream(bound).map(this::vertex).toList(),
            edges,
            repeated.stream()
                .map(
                    part ->
                        new Problem.Repeat(
                            part.left,
                            part.right,
                            part.min,
                            part.max,
                            Collections.nCopies(part.hops.size() + 1, vertex(null)),
                            IntStream.range(0, part.hops.size())
                                .mapToObj(hop -> part.hops.get(hop).toEdge(hop, hop + 1))
                                .toList()))
                .toList(),
            checks);
    for (int index = 0; index < parts.size(); index++) {
      List<Element> pair = risingPair(index, index - edges.size());
      if (!pair.isEmpty()) {
        List<RandomKeys> keys = pair.get(0).isNode() ? nodeKeys : linkKeys;
        checks.add(
            new Bounded(
                pair,
                keys.stream().flatMap(one -> one.facts(pair.get(0), pair.get(1)).stream()).toList(),
                binding ->
                    rise(
                        keys, id(pair.get(0), layout, binding), id(pair.get(1), layout, binding))));
      }
    }
    for (int repeat = 0; repeat < repeated.size(); repeat++) {
      Element each = new Element(false, 0, repeat, Element.Role.EACH);
      List<Element> read =
          switch (repeated.get(repeat).rule) {
            case NONE, LINKS_RISE, NODES_RISE -> List.of();
            case EACH -> List.of(each, each);
            case NEIGHBOURS -> List.of(each.as(Element.Role.EARLIER), each.as(Element.Role.LATER));
            case ENDS -> List.of(each.as(Element.Role.FIRST), each.as(Element.Role.LAST));
          };
      if (!read.isEmpty()) {
        checks.add(
            Constraint.of(
                "",
                read.stream().distinct().toList(),
                random.nextDouble(),
                binding ->
                    passes(
                        graph.relationshipId(binding.relationships[layout.slot(read.get(0))]),
                        graph.relationshipId(binding.relationships[layout.slot(read.get(1))]))));
      }
    }
    return problem;
  }

  private record Bounded(List<Element> reads, List<Inequality> bounds, Predicate<Binding> test)
      implements Constraint {
    @Override
    public boolean holds(Binding binding) {
      return test.test(binding);
    }

    @Override
    public double guess() {
      return 1;
    }

    @Override
    public String describe() {
      return "keys rise";
    }
  }

  private List<RandomKeys> drawKeys(int size, IntUnaryOperator idOf) {
    return Stream.generate(() -> new RandomKeys(graph, size, idOf, random))
        .limit(1 + random.nextInt(2))
        .toList();
  }

  private List<Element> risingPair(int index, int repeat) {
    Part part = parts.get(index);
    int hops = part.hops.size();
    if (part.rule == Rule.LINKS_RISE && part.max > 0) {
      Element last = new Element(false, hops - 1, repeat, Element.Role.EARLIER);
      return List.of(last, last.as(Element.Role.LATER));
    }
    if (part.rule == Rule.NODES_RISE && part.max > 0) {
      return List.of(
          new Element(true, 0, repeat, Element.Role.EACH),
          new Element(true, hops, repeat, Element.Role.EACH));
    }
    if (part.rule == Rule.LINKS_RISE && index > 0) {
      return List.of(Element.relationship(index - 1), Element.relationship(index));
    }
    return part.rule == Rule.NODES_RISE && part.right > 0
        ? List.of(Element.node(0), Element.node(part.right))
        : List.of();
  }

  private int id(Element element, Layout layout, Binding binding) {
    int number = binding.slots(element.isNode())[layout.slot(element)];
    return element.isNode() ? number : (int) graph.relationshipId(number);
  }

  private static boolean rise(List<RandomKeys> keys, int first, int second) {
    return keys.stream().allMatch(one -> one.rises(first, second));
  }

  private Vertex vertex(int[] only) {
    return new Vertex(graph.labelSets().select(-1, set -> true), new int[0], only, List::of);
  }

  private static boolean passes(long first, long second) {
    return Math.floorMod(HashCommon.murmurHash3(1000 * first + second + 1), 4) != 0;
  }

  private void drawPart(int left, int right) {
    boolean fixed = random.nextInt(3) == 0;
    int min = 1 + random.nextInt(5) / 3 + random.nextInt(5) / 4;
    List<Hop> hops =
        Stream.generate(() -> new Hop(random.nextInt(3) - 1, random.nextInt(3) - 1))
            .limit(fixed || random.nextInt(3) > 0 ? 1 : 2)
            .toList();
    parts.add(
        new Part(
            left,
            right,
            min,
            fixed ? 0 : random.nextInt(3) == 0 ? Problem.UNBOUNDED : min + random.nextInt(8),
            hops,
            random.nextInt(3) == 0
                ? Rule.NONE
                : Rule.values()[random.nextInt(Rule.values().length)]));
  }

  private void assign(int vertex) {
    if (vertex == nodeOf.length) {
      begin(0);
      return;
    }
    for (int node : bound[vertex] == null ? IntStream.range(0, nodes).toArray() : bound[vertex]) {
      if (isFree(node)) {
        nodeOf[vertex] = node;
        taken.set(node);
        assign(vertex + 1);
        taken.clear(node);
      }
    }
  }

  private boolean isFree(int node) {
    return !taken.get(node);
  }

  private void begin(int index) {
    if (index == parts.size()) {
      List<Object> mapping = new ArrayList<>(Arrays.stream(nodeOf).boxed().toList());
      IntStream.range(0, index)
          .filter(part -> parts.get(part).max > 0)
          .forEach(part -> mapping.add(List.copyOf(paths.get(part))));
      matches.merge(mapping, 1L, Long::sum);
    } else {
      paths.add(new ArrayList<>(List.of(nodeOf[parts.get(index).left])));
      extend(index, new ArrayList<>());
      paths.remove(index);
    }
  }

  private void extend(int index, List<Integer> crossed) {
    Part part = parts.get(index);
    List<Integer> path = paths.get(index);
    Hop hop = part.hops.get(crossed.size() % part.hops.size());
    int from = path.get(path.size() - 1);
    for (int id = 0; id < links.size() && steps <= MOST_STEPS; id++) {
      Link link = links.get(id);
      if (used.get(id)
          || (hop.type >= 0 && hop.type != link.type)
          || !((hop.way >= 0 && link.start == from) || (hop.way <= 0 && link.end == from))) {
        continue;
      }
      int to = link.start + link.end - from;
      steps++;
      used.set(id);
      crossed.add(id);
      path.add(to);
      if (to == nodeOf[part.right] && isComplete(index, crossed)) {
        firstLinks[index] = crossed.get(0);
        begin(index + 1);
      }
      if (isFree(to) && crossed.size() < (long) part.max * part.hops.size()) {
        taken.set(to);
        extend(index, crossed);
        taken.clear(to);
      }
      path.remove(path.size() - 1);
      crossed.remove(crossed.size() - 1);
      used.clear(id);
    }
  }

  private boolean isComplete(int index, List<Integer> crossed) {
    Part part = parts.get(index);
    List<Integer> path = paths.get(index);
    if (part.max == 0) {
      return switch (part.rule) {
        case LINKS_RISE -> index == 0 || rise(linkKeys, firstLinks[index - 1], crossed.get(0));
        case NODES_RISE -> part.right == 0 || rise(nodeKeys, nodeOf[0], nodeOf[part.right]);
        default -> true;
      };
    }
    int hops = part.hops.size();
    int repetitions = crossed.size() / hops;
    return crossed.size() % hops == 0
        && repetitions >= part.min
        && switch (part.rule) {
          case NONE -> true;
          case EACH ->
              IntStream.range(0, repetitions)
                  .allMatch(i -> passes(crossed.get(i * hops), crossed.get(i * hops)));
          case NEIGHBOURS ->
              IntStream.range(1, repetitions)
                  .allMatch(i -> passes(crossed.get((i - 1) * hops), crossed.get(i * hops)));
          case ENDS -> passes(crossed.get(0), crossed.get((repetitions - 1) * hops));
          case LINKS_RISE ->
              IntStream.range(1, repetitions)
                  .allMatch(
                      i ->
                          rise(
                              linkKeys,
                              crossed.get(i * hops - 1),
                              crossed.get((i + 1) * hops - 1)));
          case NODES_RISE ->
              IntStream.range(0, repetitions)
                  .allMatch(i -> rise(nodeKeys, path.get(i * hops), path.get((i + 1) * hops)));
        };
  }
}
