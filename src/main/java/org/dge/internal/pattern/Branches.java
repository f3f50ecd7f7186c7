package org.dge.internal.pattern;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntUnaryOperator;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.dge.internal.problem.Element;
import org.dge.internal.sets.UnionFind;

/**
 * A pattern as a core and the trees that hang off it, whose matches multiply (after Yannakakis,
 * "Algorithms for Acyclic Database Schemes", 1981). Each tree's first node is a {@code ROOTS}
 * output of the core.
 */
public record Branches(Pattern core, List<Pattern> trees) {
  /**
   * Takes off the trees that nothing reads, and that can share no relationship with the rest. Nodes
   * must be free to repeat.
   */
  public static Branches of(Pattern pattern) {
    int size = pattern.nodes().size();
    Set<Element> needed = new HashSet<>();
    pattern.outputs().forEach(output -> needed.addAll(output.value().elements()));
    pattern
        .repeats()
        .forEach(
            repeat ->
                needed.addAll(List.of(Element.node(repeat.left()), Element.node(repeat.right()))));
    pattern.conditions().stream()
        .filter(condition -> !isLocal(condition, pattern) || picksNodes(condition))
        .forEach(condition -> needed.addAll(condition.elements()));
    int[] parent = new int[size];
    Arrays.fill(parent, -1);
    BitSet taken = new BitSet();
    for (int vertex = size - 1; vertex >= 0; vertex--) {
      int leaf = vertex;
      int[] own =
          IntStream.range(0, pattern.relationships().size())
              .filter(
                  edge ->
                      !taken.get(edge)
                          && (pattern.relationships().get(edge).start() == leaf
                              || pattern.relationships().get(edge).end() == leaf))
              .limit(2)
              .toArray();
      Pattern.Relationship link = own.length == 1 ? pattern.relationships().get(own[0]) : null;
      if (link != null
          && link.start() != link.end()
          && !needed.contains(Element.node(leaf))
          && !needed.contains(Element.relationship(own[0]))
          && sharesNone(own[0], pattern)) {
        taken.set(own[0]);
        parent[leaf] = link.start() + link.end() - leaf;
        vertex = Math.max(vertex, parent[leaf] + 1);
      }
    }
    return taken.isEmpty() ? new Branches(pattern, List.of()) : split(pattern, parent, taken);
  }

  /** Whether the whole pattern is such a tree on its first node. */
  public static boolean isTree(Pattern pattern) {
    UnionFind joined = new UnionFind(pattern.nodes().size());
    pattern.relationships().forEach(link -> joined.join(link.start(), link.end()));
    return pattern.repeats().isEmpty()
        && pattern.relationships().size() == pattern.nodes().size() - 1
        && IntStream.range(0, pattern.nodes().size())
            .allMatch(vertex -> joined.find(vertex) == joined.find(0))
        && IntStream.range(0, pattern.relationships().size())
            .allMatch(edge -> sharesNone(edge, pattern))
        && pattern.conditions().stream().allMatch(condition -> isLocal(condition, pattern));
  }

  /** Whether it reads one node, or no more than one relationship and its ends. */
  private static boolean isLocal(Expr condition, Pattern pattern) {
    Set<Element> read = condition.elements();
    return !read.isEmpty()
        && !condition.readsLists()
        && !condition.has(part -> part instanceof Expr.Foreign || part instanceof Expr.Connected)
        && ((read.size() == 1 && read.iterator().next().isFixed())
            || IntStream.range(0, pattern.relationships().size())
                .anyMatch(
                    edge ->
                        List.of(
                                Element.relationship(edge),
                                Element.node(pattern.relationships().get(edge).start()),
                                Element.node(pattern.relationships().get(edge).end()))
                            .containsAll(read)));
  }

  /** A search should be able to start at such a node. */
  private static boolean picksNodes(Expr condition) {
    return condition.elements().size() == 1
        && (condition.as(Operator.EQUAL) != null || condition.as(Operator.IN) != null);
  }

  private static boolean sharesNone(int edge, Pattern pattern) {
    List<Pattern.Relationship> all = pattern.allRelationships();
    List<String> types = all.get(edge).types().cover();
    return IntStream.range(0, all.size())
        .allMatch(
            other ->
                other == edge
                    || all.get(other).clause() != all.get(edge).clause()
                    || (types != null
                        && types.stream().noneMatch(all.get(other).types()::acceptsType)));
  }

  private static Branches split(Pattern pattern, int[] parent, BitSet taken) {
    IntUnaryOperator rootOf =
        vertex -> {
          while (parent[vertex] >= 0) {
            vertex = parent[vertex];
          }
          return vertex;
        };
    Predicate<Element> inCore =
        element ->
            !element.isFixed()
                || (element.isNode() ? parent[element.index()] < 0 : !taken.get(element.index()));
    Excerpt core = new Excerpt(pattern, -1, inCore);
    List<Pattern> trees = new ArrayList<>();
    pattern
        .outputs()
        .forEach(
            output ->
                core.builder.output(output.column(), output.key(), core.translate(output.value())));
    for (int root :
        IntStream.range(0, parent.length)
            .filter(vertex -> parent[vertex] >= 0)
            .map(rootOf)
            .distinct()
            .toArray()) {
      core.builder.output(
          Pattern.Column.ROOTS, "", core.translate(new Expr.Variable(Element.node(root))));
      trees.add(
          new Excerpt(
                  pattern,
                  root,
                  element ->
                      !inCore.test(element)
                          && rootOf.applyAsInt(
                                  element.isNode()
                                      ? element.index()
                                      : pattern.relationship(element).start())
                              == root)
              .builder.build());
    }
    return new Branches(core.builder.build(), trees);
  }

  /**
   * Some of a pattern's elements, with their conditions. A tree begins with its root, of which it
   * asks nothing.
   */
  private static final class Excerpt {
    final PatternBuilder builder = new PatternBuilder(false);
    private final Map<Element, Element> renamed = new HashMap<>();

    Excerpt(Pattern pattern, int root, Predicate<Element> holds) {
      if (root >= 0) {
        renamed.put(Element.node(root), builder.addHiddenNode(pattern.nodes().get(root).key()));
      }
      IntStream.range(0, pattern.nodes().size())
          .mapToObj(Element::node)
          .filter(holds)
          .forEach(
              node -> {
                renamed.put(node, builder.addHiddenNode(pattern.key(node)));
                builder.requireLabels(vertex(node.index()), pattern.node(node).labels());
              });
      IntStream.range(0, pattern.relationships().size())
          .mapToObj(Element::relationship)
          .filter(holds)
          .forEach(
              edge -> {
                Pattern.Relationship link = pattern.relationship(edge);
                renamed.put(
                    edge,
                    builder.addHiddenRelationship(
                        link.between(vertex(link.start()), vertex(link.end()))));
              });
      (root < 0 ? pattern.repeats() : List.<Pattern.Repeat>of())
          .forEach(
              repeat ->
                  builder.addRepeat(repeat.between(vertex(repeat.left()), vertex(repeat.right()))));
      pattern.conditions().stream()
          .filter(
              condition ->
                  root < 0
                      ? condition.elements().stream().allMatch(holds)
                      : condition.elements().stream().anyMatch(holds))
          .forEach(condition -> builder.require(translate(condition)));
    }

    Expr translate(Expr whole) {
      return whole.rewrite(
          part ->
              part instanceof Expr.Path path
                  ? new Expr.Path(
                      vertex(path.start()),
                      path.legs().stream()
                          .map(
                              leg ->
                                  new Expr.Leg(
                                      leg.repeated(),
                                      leg.repeated()
                                          ? leg.index()
                                          : rename(Element.relationship(leg.index())).index(),
                                      vertex(leg.to())))
                          .toList())
                  : part.withElements(this::rename));
    }

    private Element rename(Element element) {
      return renamed.getOrDefault(element, element);
    }

    private int vertex(int old) {
      return rename(Element.node(old)).index();
    }
  }
}
