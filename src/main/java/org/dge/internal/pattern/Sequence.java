package org.dge.internal.pattern;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.dge.internal.problem.Element;
import org.jspecify.annotations.Nullable;

/**
 * The members of a list of nodes or relationships, as the pattern knows them before any match.
 *
 * @param stretches in order
 */
record Sequence(List<Stretch> stretches) {
  /** One fixed element, or the members that each repetition of a repeated part adds. */
  record Stretch(List<Element> members) {
    int repeat() {
      return members.get(0).repeat();
    }

    Element first(Element.Role role) {
      return inRole(members.get(0), role);
    }

    Element last(Element.Role role) {
      return inRole(members.get(members.size() - 1), role);
    }

    private static Element inRole(Element element, Element.Role role) {
      return element.isFixed() ? element : element.as(role);
    }
  }

  /** Null unless the expression is such a list. */
  static @Nullable Sequence of(Expr list, Pattern pattern) {
    if (list instanceof Expr.Group group) {
      return new Sequence(List.of(new Stretch(List.of(group.element()))));
    } else if (list.argumentOf(Builtin.NODES) instanceof Expr.Path path) {
      return along(path, true, pattern);
    } else if (list.argumentOf(Builtin.RELATIONSHIPS) instanceof Expr.Path path) {
      return along(path, false, pattern);
    }
    List<Stretch> stretches = new ArrayList<>();
    for (Expr item : list.parts()) {
      if (!(item instanceof Expr.Variable variable && variable.element().isFixed())) {
        return null;
      }
      stretches.add(new Stretch(List.of(variable.element())));
    }
    return list instanceof Expr.Operation members
            && members.name().equals(Expansion.MEMBERS)
            && members.operator() == Operator.LIST
        ? new Sequence(stretches)
        : null;
  }

  static Sequence along(Expr.Path path, boolean ofNodes, Pattern pattern) {
    List<Stretch> stretches = new ArrayList<>();
    if (ofNodes) {
      stretches.add(new Stretch(List.of(Element.node(path.start()))));
    }
    for (Expr.Leg leg : path.legs()) {
      stretches.add(
          new Stretch(
              leg.repeated()
                  ? IntStream.range(0, pattern.repeats().get(leg.index()).hops())
                      .mapToObj(
                          hop ->
                              new Element(
                                  ofNodes, ofNodes ? hop + 1 : hop, leg.index(), Element.Role.EACH))
                      .toList()
                  : List.of(ofNodes ? Element.node(leg.to()) : Element.relationship(leg.index()))));
    }
    return new Sequence(stretches);
  }

  boolean isFixed() {
    return stretches.stream().allMatch(stretch -> stretch.repeat() < 0);
  }

  List<Element> members() {
    return stretches.stream().flatMap(stretch -> stretch.members.stream()).toList();
  }

  /**
   * The members without the first, the last or both. Null if that needs three repetitions at once.
   */
  @Nullable List<Element> members(boolean withFirst, boolean withLast) {
    List<Element> members = new ArrayList<>(members());
    if (members.size() == 1 && !members.get(0).isFixed() && !withFirst && !withLast) {
      return null;
    }
    if (!withFirst) {
      trim(members, 0, Element.Role.LATER);
    }
    if (!withLast) {
      trim(members, members.size() - 1, Element.Role.EARLIER);
    }
    return members;
  }

  private static void trim(List<Element> members, int end, Element.Role rest) {
    if (members.isEmpty()) {
      return;
    }
    if (members.get(end).isFixed()) {
      members.remove(end);
    } else {
      members.set(end, members.get(end).as(rest));
    }
  }

  /** Its length, as a number for each repeated part, and under -1 the rest. */
  Map<Integer, Long> size() {
    Map<Integer, Long> size = new HashMap<>();
    stretches.forEach(
        stretch -> size.merge(stretch.repeat(), (long) stretch.members.size(), Long::sum));
    return size;
  }

  /**
   * The member at an index, counted from the end if negative, or null if that depends on the match.
   */
  @Nullable Element at(long index) {
    boolean forwards = index >= 0;
    long left = forwards ? index : -1 - index;
    for (int i = 0; i < stretches.size(); i++) {
      Stretch stretch = stretches.get(forwards ? i : stretches.size() - 1 - i);
      int count = stretch.members.size();
      if (left < count) {
        return Stretch.inRole(
            stretch.members.get((int) (forwards ? left : count - 1 - left)),
            forwards ? Element.Role.FIRST : Element.Role.LAST);
      } else if (stretch.repeat() >= 0) {
        return null;
      }
      left--;
    }
    return null;
  }

  /** Every two members that follow each other. */
  List<List<Element>> neighbours() {
    List<List<Element>> pairs = new ArrayList<>();
    for (int i = 0; i < stretches.size(); i++) {
      Stretch stretch = stretches.get(i);
      Element head = stretch.first(Element.Role.EACH);
      if (head.isNode() && !head.isFixed() && i > 0) {
        // On a path, the node before a repetition's own is that repetition's first.
        pairs.add(List.of(new Element(true, 0, head.repeat(), Element.Role.EACH), head));
      } else {
        if (i > 0) {
          pairs.add(
              List.of(
                  stretches.get(i - 1).last(Element.Role.LAST), stretch.first(Element.Role.FIRST)));
        }
        if (!head.isFixed()) {
          pairs.add(List.of(stretch.last(Element.Role.EARLIER), stretch.first(Element.Role.LATER)));
        }
      }
      for (int j = 1; j < stretch.members.size(); j++) {
        pairs.add(List.of(stretch.members.get(j - 1), stretch.members.get(j)));
      }
    }
    return pairs;
  }
}
