package org.dge.internal.subgraphs;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dge.internal.problem.Binding;
import org.dge.internal.problem.Edge;
import org.dge.internal.problem.Element;
import org.dge.internal.sets.UnionFind;

/** The obligations whose witnesses tell a cover all that the matches of a fixed pattern would. */
final class Obligations {
  private final Cover cover;
  private final Roles roles;
  private final Orbits orbits;
  private final List<Edge> edges;
  private final List<Obligation> obligations = new ArrayList<>();

  /** For each vertex an edge at it, or -1. */
  private final int[] edgeAt;

  private Obligations(List<Edge> edges, Roles roles, Orbits orbits, Cover cover) {
    this.cover = cover;
    this.roles = roles;
    this.orbits = orbits;
    this.edges = edges;
    this.edgeAt = new int[roles.vertices];
    Arrays.fill(edgeAt, -1);
    for (int edge = edges.size() - 1; edge >= 0; edge--) {
      edgeAt[edges.get(edge).start()] = edge;
      edgeAt[edges.get(edge).end()] = edge;
    }
  }

  /**
   * In the order in which they must be searched: a later one takes an element that has no group by
   * then to be in no match. By relationships, there must be an edge.
   */
  static List<Obligation> of(List<Edge> edges, Roles roles, Orbits orbits, Cover cover) {
    Obligations all = new Obligations(edges, roles, orbits, cover);
    if (cover.keepsRelationships()) {
      IntStream.range(0, edges.size()).forEach(all::addEdge);
    }
    if (cover.kind == Grouping.Kind.RELATIONSHIPS) {
      all.joinEdges();
    }
    IntStream.range(0, roles.vertices).forEach(all::addVertex);
    if (cover.kind == Grouping.Kind.NODES) {
      all.joinComponents();
    }
    if (all.obligations.isEmpty()) {
      all.add(
          List.of(),
          match -> cover.groupAt(roles.grouped, match) == Partition.NONE,
          () -> roles.grouped.length == 0 && cover.groups().findAny().isPresent());
    }
    return all.obligations;
  }

  private void addEdge(int edge) {
    Element own = Element.relationship(edge);
    Element start = Element.node(edges.get(edge).start());
    addMember(own, cover.kind == Grouping.Kind.NODES ? start : own, cover.relationships);
  }

  /** The witnesses of the edges have all the nodes at their ends, but not in every role. */
  private void addVertex(int vertex) {
    Element own = Element.node(vertex);
    Element anchor =
        cover.kind == Grouping.Kind.NODES ? own : Element.relationship(Math.max(0, edgeAt[vertex]));
    Memberships inRoles = roles.of(vertex);
    if (inRoles != null) {
      addMember(own, anchor, inRoles);
    } else if (edgeAt[vertex] < 0 || !cover.keepsRelationships()) {
      if (cover.columns.nodes()) {
        addMember(own, anchor, cover.nodes);
      } else if (cover.kind == Grouping.Kind.NODES) {
        add(List.of(own), match -> cover.groupOf(own, match) == Partition.NONE, () -> false);
      }
    }
  }

  /** {@code anchor} tells the group, unless variables do. */
  private void addMember(Element own, Element anchor, Memberships known) {
    ToIntFunction<Binding> group =
        cover.kind == Grouping.Kind.VARIABLES
            ? match -> cover.groupAt(roles.grouped, match)
            : match -> cover.groupOf(anchor, match);
    // An earlier obligation has then found the group of every match.
    boolean groupsAreKnown =
        cover.kind == Grouping.Kind.VARIABLES
            ? !obligations.isEmpty()
            : own.isNode() && (!anchor.isNode() || edgeAt[own.index()] >= 0);
    add(
        cover.kind == Grouping.Kind.RELATIONSHIPS ? List.of(anchor, own) : List.of(own),
        match -> {
          int found = group.applyAsInt(match);
          return found == Partition.NONE
              ? !groupsAreKnown
              : !known.has(found, match.slots(own.isNode())[own.index()]);
        },
        () -> false);
  }

  /** A match's relationships are in one group once the pairs along a tree over its edges are. */
  private void joinEdges() {
    UnionFind joined = new UnionFind(edges.size());
    for (int edge = 0; edge < edges.size(); edge++) {
      for (int other : new int[] {edgeAt[edges.get(edge).start()], edgeAt[edges.get(edge).end()]}) {
        if (joined.join(other, edge)) {
          addJoin(Element.relationship(other), Element.relationship(edge));
        }
      }
    }
    for (int edge = 0; edge < edges.size(); edge++) {
      if (joined.join(0, edge)) {
        addJoin(Element.relationship(0), Element.relationship(edge));
      }
    }
  }

  /** The relationships have joined the nodes within each connected part of the pattern. */
  private void joinComponents() {
    UnionFind joined = new UnionFind(roles.vertices);
    edges.forEach(edge -> joined.join(edge.start(), edge.end()));
    for (int vertex = 0; vertex < roles.vertices; vertex++) {
      if (joined.join(0, vertex)) {
        addJoin(Element.node(0), Element.node(vertex));
      }
    }
  }

  private void addJoin(Element one, Element other) {
    if (orbits.isFirstOfItsOrbit(Set.of(one, other))) {
      obligations.add(
          new Obligation(
              List.of(one, other),
              match -> {
                int first = cover.groupOf(one, match);
                int second = cover.groupOf(other, match);
                return first != second && first != Partition.NONE && second != Partition.NONE;
              },
              cover::isOneGroup));
    }
  }

  private void add(List<Element> places, Predicate<Binding> isOpen, BooleanSupplier isMet) {
    if (orbits.isFirstOfItsOrbit(new HashSet<>(places))) {
      obligations.add(
          new Obligation(
              Stream.concat(Arrays.stream(roles.grouped).mapToObj(Element::node), places.stream())
                  .distinct()
                  .toList(),
              isOpen,
              isMet));
    }
  }
}
