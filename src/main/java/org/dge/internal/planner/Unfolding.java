package org.dge.internal.planner;

import static java.util.Objects.requireNonNull;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dge.internal.engine.walk.step.Step;
import org.dge.internal.problem.Element;
import org.dge.internal.problem.PlanArguments;
import org.dge.internal.problem.Problem;
import org.dge.internal.problem.Touching;

/**
 * The outlines of the matches whose first place that touches is a given one. A repeated part
 * becomes the repetition that touches, written out, between those before it and those after it.
 */
final class Unfolding {
  private final Outline base;
  private final int index;
  private final Outline.Link link;
  private final List<List<Element>> vertices;
  private final List<Outline.Link> links;

  /** The nodes and the links of the repetition that is written out. */
  private final IntArrayList middleNodes = new IntArrayList();

  private final IntArrayList middleLinks = new IntArrayList();

  /** The links of the other repetitions, or none. */
  private final int before;

  private final int after;

  private Unfolding(Outline base, int index, boolean hasBefore, boolean hasAfter) {
    this.base = base;
    this.index = index;
    this.link = base.links().get(index);
    this.vertices = new ArrayList<>(base.vertices());
    this.links = new ArrayList<>(base.links());
    int hops = link.hops().size();
    for (int place = 0; place <= hops; place++) {
      int vertex =
          place == 0 && !hasBefore
              ? link.left()
              : place == hops && !hasAfter ? link.right() : vertices.size();
      if (vertex == vertices.size()) {
        vertices.add(List.of());
      }
      vertices.set(
          vertex,
          Stream.concat(
                  vertices.get(vertex).stream(),
                  Outline.nodeOrigins(link.hops().get(0).relationship(), place, hops).stream())
              .toList());
      middleNodes.add(vertex);
    }
    for (int hop = 0; hop < hops; hop++) {
      middleLinks.add(hop == 0 ? index : links.size());
      links.add(
          new Outline.Link(
              middleNodes.getInt(hop),
              middleNodes.getInt(hop + 1),
              false,
              1,
              1,
              List.of(link.hops().get(hop)),
              null));
      if (hop == 0) {
        links.set(index, links.remove(links.size() - 1));
      }
    }
    this.before = hasBefore ? links.size() : Step.NONE;
    this.after = hasAfter ? links.size() + (hasBefore ? 1 : 0) : Step.NONE;
    if (hasBefore) {
      links.add(part(link.left(), middleNodes.getInt(0), after));
    }
    if (hasAfter) {
      links.add(part(middleNodes.getInt(hops), link.right(), before));
    }
  }

  static List<Outline> of(Outline whole, PlanArguments arguments, int place) {
    Touching touching = requireNonNull(arguments.touching());
    Element own = touching.places().get(place);
    List<Outline.Test> tests = new ArrayList<>(whole.tests());
    tests.removeIf(test -> arguments.constraints().get(test.constraint()).equals(touching));
    for (int other = 0; other < place; other++) {
      if (own.isFixed() || touching.places().get(other).repeat() != own.repeat()) {
        tests.add(Outline.test(arguments.atPlace(other, false), arguments));
      }
    }
    if (own.isFixed()) {
      tests.add(Outline.test(arguments.atPlace(place, true), arguments));
      Outline.Seed seed =
          own.isNode()
              ? new Outline.Seed(own.index(), Step.NONE)
              : new Outline.Seed(whole.links().get(own.index()).right(), own.index());
      return List.of(
          new Outline(
              whole.vertices(),
              whole.links(),
              tests,
              whole.carries(),
              whole.facts(),
              whole.paths(),
              whole.traits(),
              seed));
    }
    int index = whole.traits().edges() + own.repeat();
    Outline.Link link = whole.links().get(index);
    List<Outline> outlines = new ArrayList<>();
    for (int sides = 0; sides < 4; sides++) {
      if (sides == 0 ? link.min() == 1 : link.max() > Integer.bitCount(sides)) {
        outlines.add(
            new Unfolding(whole, index, (sides & 1) != 0, (sides & 2) != 0)
                .outline(tests, arguments, place, own.index()));
      }
    }
    return outlines;
  }

  private Outline.Link part(int left, int right, int other) {
    int least = Math.max(1, link.min() - 1);
    return other == Step.NONE
        ? new Outline.Link(left, right, true, least, less(link.max(), 1), link.hops(), null)
        : new Outline.Link(
            left,
            right,
            true,
            1,
            less(link.max(), 2),
            link.hops(),
            new Outline.Joint(other, least, less(link.max(), 1)));
  }

  private static int less(int max, int repetitions) {
    return max == Problem.UNBOUNDED ? max : max - repetitions;
  }

  private Outline outline(List<Outline.Test> written, PlanArguments arguments, int place, int hop) {
    List<Outline.Test> tests = new ArrayList<>();
    written.forEach(
        test -> copies(test.reads()).forEach(renaming -> tests.add(test.reading(renaming))));
    for (int other = 0; other < link.hops().size(); other++) {
      Outline.Test ofHop = Outline.test(arguments.atPlace(place - hop + other, false), arguments);
      if (before != Step.NONE) {
        tests.add(ofHop.reading(element -> in(before, element)));
      }
      if (other <= hop) {
        tests.add(
            (other < hop ? ofHop : Outline.test(arguments.atPlace(place, true), arguments))
                .reading(this::inMiddle));
      }
    }
    List<Outline.Carry> carries = new ArrayList<>();
    for (Outline.Carry carry : base.carries()) {
      // A fold that must see every repetition in order leaves its constraint to whole matches.
      for (int part :
          carry.link() != index
              ? new int[] {carry.link()}
              : carry.isExact() ? new int[0] : new int[] {before, after}) {
        if (part != Step.NONE) {
          carries.add(
              new Outline.Carry(
                  carry.test().reading(renaming(element -> in(part, element))),
                  part,
                  carry.isExact()));
        }
      }
    }
    Set<Outline.Fact> facts = new LinkedHashSet<>();
    for (Outline.Fact fact : base.facts()) {
      copies(
              Stream.of(fact.low(), fact.high())
                  .filter(Objects::nonNull)
                  .map(Outline.Key::element)
                  .toList())
          .forEach(renaming -> facts.add(fact.reading(renaming)));
    }
    List<Integer> path =
        IntStream.concat(
                IntStream.concat(IntStream.of(before), middleLinks.intStream()),
                IntStream.of(after))
            .filter(part -> part != Step.NONE)
            .boxed()
            .toList();
    return new Outline(
        vertices,
        links,
        tests,
        carries,
        List.copyOf(facts),
        base.paths().stream().map(one -> one.contains(index) ? path : one).toList(),
        base.traits(),
        new Outline.Seed(middleNodes.getInt(hop + 1), middleLinks.getInt(hop)));
  }

  /**
   * The renamings that together stand for every repetition, or every two neighbours, that the
   * elements range over.
   */
  private List<UnaryOperator<Element>> copies(List<Element> elements) {
    List<Element> varying =
        elements.stream().filter(element -> element.repeat() == index && element.varies()).toList();
    boolean paired = varying.stream().anyMatch(Element::isPaired);
    List<UnaryOperator<Element>> copies = new ArrayList<>();
    if (!paired) {
      copies.add(renaming(this::inMiddle));
    }
    for (int part : varying.isEmpty() ? new int[0] : new int[] {before, after}) {
      if (part != Step.NONE) {
        copies.add(renaming(element -> in(part, element)));
      }
      if (part != Step.NONE && paired) {
        copies.add(
            renaming(
                element ->
                    (element.role() == Element.Role.LATER) == (part == before)
                        ? inMiddle(element)
                        : in(
                            part,
                            element.as(part == before ? Element.Role.LAST : Element.Role.FIRST))));
      }
    }
    return copies;
  }

  private UnaryOperator<Element> renaming(UnaryOperator<Element> ofVarying) {
    return element -> {
      int part = element.role() == Element.Role.FIRST ? before : after;
      return element.repeat() != index
          ? element
          : element.varies()
              ? ofVarying.apply(element)
              : part == Step.NONE ? inMiddle(element) : in(part, element);
    };
  }

  private Element inMiddle(Element element) {
    return element.isNode()
        ? Element.node(middleNodes.getInt(element.index()))
        : Element.relationship(middleLinks.getInt(element.index()));
  }

  private static Element in(int part, Element element) {
    return new Element(element.isNode(), element.index(), part, element.role());
  }
}
