package org.dge.internal.pattern;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.dge.internal.problem.Element;
import org.jspecify.annotations.Nullable;
import org.neo4j.values.storable.Values;

/**
 * Restates conditions on lists and paths as conditions on their members, which can prune while a
 * path grows. Each rule keeps the meaning exactly. Every repeated part must stand once at least.
 */
public final class ListRules {
  private final Pattern pattern;
  private final @Nullable ValueFacts facts;
  private final ViewQuantifier quantifier;
  private final List<Pattern.Repeat> repeats;
  private final List<Expr> conditions = new ArrayList<>();

  /** Loops within loops multiply, so beyond so many parts they are left as they are. */
  private long partsLeft = 1 << 16;

  private ListRules(Pattern pattern, @Nullable ValueFacts facts) {
    this.facts = facts;
    this.pattern = pattern;
    this.repeats = new ArrayList<>(pattern.repeats());
    this.quantifier =
        new ViewQuantifier(pattern, this::simplify, loop -> overIndexes(loop, loop.operand(2)));
  }

  /**
   * Without {@code splits}, it leaves each condition in one piece. With {@code facts}, it also
   * restates conditions on views of lists, and on folds.
   */
  public static Pattern apply(Pattern pattern, boolean splits, @Nullable ValueFacts facts) {
    if (pattern.conditions().stream()
        .noneMatch(
            condition ->
                condition.has(ListRules::mayApply)
                    || (facts != null && hasLoopAndWrittenList(condition)))) {
      return pattern;
    }
    ListRules rules = new ListRules(pattern, facts);
    ListForms forms = new ListForms(IndexRange.none(pattern));
    rules.partsLeft = splits ? rules.partsLeft : 0;
    for (Expr condition : pattern.conditions()) {
      Expr normal =
          facts == null
              ? condition
              : forms.normalise(condition).asPartOfOneOn(condition.elements());
      rules.require(normal.rewrite(rules::simplify));
    }
    PatternBuilder builder = new PatternBuilder();
    pattern
        .nodes()
        .forEach(
            node ->
                builder.requireLabels(builder.addHiddenNode(node.key()).index(), node.labels()));
    pattern.relationships().forEach(builder::addHiddenRelationship);
    rules.repeats.forEach(builder::addRepeat);
    rules.conditions.forEach(builder::require);
    pattern
        .outputs()
        .forEach(output -> builder.output(output.column(), output.key(), output.value()));
    return builder.build();
  }

  /** Not lists that the user wrote out, whose order {@code distinct} has always respected. */
  private static boolean mayApply(Expr expr) {
    return expr instanceof Expr.Group
        || expr instanceof Expr.Path
        || (expr instanceof Expr.Operation list && list.name().equals(Expansion.MEMBERS));
  }

  private static boolean hasLoopAndWrittenList(Expr condition) {
    return ListView.hasLoop(condition) && condition.has(part -> part.as(Operator.LIST) != null);
  }

  private Expr simplify(Expr expr) {
    if (!(expr instanceof Expr.Operation operation) || operation.operands().isEmpty()) {
      return expr;
    }
    if (operation.operator() == Operator.ACYCLIC) {
      return acyclic((Expr.Path) operation.operand(0));
    }
    Sequence sequence =
        operation.operator() == Operator.FUNCTION ? Sequence.of(expr, pattern) : null;
    if (sequence != null) {
      return asList(expr, sequence);
    }
    Lengths number = operation.operator() == Operator.FUNCTION ? Lengths.of(expr, pattern) : null;
    if (number != null && number.repeatCount() == 0) {
      return Expr.constant(Values.longValue(number.constantPart()));
    }
    Element member = member(operation);
    return member == null ? expr : new Expr.Variable(atEnd(member));
  }

  private static Expr acyclic(Expr.Path path) {
    Set<Integer> met = new HashSet<>(Set.of(path.start()));
    return path.legs().stream().allMatch(leg -> met.add(leg.to()))
        ? Expr.Constant.TRUE
        : Expr.Constant.FALSE;
  }

  private static Expr asList(Expr list, Sequence sequence) {
    List<Element> members = sequence.members();
    if (sequence.isFixed()) {
      return Expansion.list(members.stream());
    }
    return members.size() == 1 ? new Expr.Group(members.get(0)) : list;
  }

  private @Nullable Element member(Expr.Operation operation) {
    Builtin function = Builtin.calledBy(operation);
    boolean picks =
        function == Builtin.HEAD
            || function == Builtin.LAST
            || operation.operator() == Operator.INDEX;
    Sequence list = picks ? Sequence.of(operation.operand(0), pattern) : null;
    if (list == null || function != null) {
      return list == null ? null : list.at(function == Builtin.HEAD ? 0 : -1);
    }
    Lengths index = Lengths.of(operation.operand(1), pattern);
    if (index == null || index.repeatCount() == 0) {
      return index == null ? null : list.at(index.constantPart());
    }
    Lengths fromEnd = index.plus(-1, new Lengths(list.size()));
    return fromEnd.repeatCount() == 0 && fromEnd.constantPart() < 0
        ? list.at(fromEnd.constantPart())
        : null;
  }

  /** The ends of a repeated part are the pattern's own nodes. */
  private Element atEnd(Element element) {
    if (element.isFixed() || !element.isNode()) {
      return element;
    }
    Pattern.Repeat repeat = repeats.get(element.repeat());
    if (element.role() == Element.Role.FIRST && element.index() == 0) {
      return Element.node(repeat.left());
    }
    return element.role() == Element.Role.LAST && element.index() == repeat.hops()
        ? Element.node(repeat.right())
        : element;
  }

  private void require(Expr condition) {
    for (Expr part : Conjuncts.of(condition)) {
      partsLeft -= part.size();
      List<Expr> smaller =
          partsLeft > 0 && part instanceof Expr.Operation operation ? split(operation) : null;
      if (smaller == null && partsLeft > 0) {
        smaller = overFold(part);
      }
      if (smaller == null) {
        conditions.add(part);
      } else {
        Set<Element> whole = part.elements();
        smaller.forEach(one -> require(one.asPartOfOneOn(whole)));
      }
    }
  }

  /** Conditions that together mean the same, or null. */
  private @Nullable List<Expr> split(Expr.Operation condition) {
    return switch (condition.operator()) {
      case LESS, AT_MOST, EQUAL -> boundLengths(condition) ? List.of() : null;
      case ALL -> forEach(condition, condition.operand(2));
      case NONE -> forEach(condition, not(condition.operand(2)));
      case ALL_REDUCE -> overNeighbours(condition);
      case NOT ->
          condition.operand(0) instanceof Expr.Operation any && any.operator() == Operator.ANY
              ? forEach(any, not(any.operand(2)))
              : null;
      default -> null;
    };
  }

  private static Expr not(Expr test) {
    return Expr.of(Operator.NOT, test);
  }

  /** Returns whether the parts' bounds now say all that the comparison does. */
  private boolean boundLengths(Expr.Operation comparison) {
    Lengths left = Lengths.of(comparison.operand(0), pattern);
    Lengths right = Lengths.of(comparison.operand(1), pattern);
    if (left == null || right == null) {
      return false;
    }
    Lengths excess = left.plus(-1, right);
    excess
        .plus(1, Lengths.constant(comparison.operator() == Operator.LESS ? 1 : 0))
        .keepAtMostZero(repeats);
    if (comparison.operator() == Operator.EQUAL) {
      right.plus(-1, left).keepAtMostZero(repeats);
    }
    return excess.repeatCount() == 1;
  }

  private static boolean isOnceForAMatch(Expr loop) {
    return !loop.isRandom() && loop.elements().stream().noneMatch(Element::varies);
  }

  private @Nullable List<Expr> overFold(Expr condition) {
    if (facts != null && ListView.hasLoop(condition) && isOnceForAMatch(condition)) {
      for (ViewFold fold : ViewFold.in(condition, pattern)) {
        List<Expr> conditions = FoldInduction.split(fold, quantifier, facts);
        if (conditions != null) {
          return conditions;
        }
      }
    }
    return null;
  }

  private @Nullable List<Expr> overNeighbours(Expr.Operation loop) {
    Sequence list = isOnceForAMatch(loop) ? Sequence.of(loop.operand(3), pattern) : null;
    return list == null
        ? null
        : NeighbourReduction.split(loop, list, member -> new Expr.Variable(atEnd(member)));
  }

  private @Nullable List<Expr> forEach(Expr.Operation loop, Expr test) {
    if (!isOnceForAMatch(loop)) {
      return null;
    }
    List<Element> members = membersOf(loop.operand(1));
    List<Expr> conditions =
        members == null ? overIndexes(loop, test) : forMembers(test, loop.operand(0), members);
    return conditions != null || facts == null
        ? conditions
        : quantifier.split(loop.operand(0), loop.operand(1), test);
  }

  private List<Expr> forMembers(Expr test, Expr name, List<Element> members) {
    return members.stream()
        .map(member -> replace(test, Map.of(name, member)).asPartOfOneOn(List.of(member)))
        .toList();
  }

  /** For a list, its tail, or a slice that leaves out no more than its ends. */
  private @Nullable List<Element> membersOf(Expr expr) {
    Expr.Operation slice = expr.as(Operator.SLICE);
    Expr tailed = expr.argumentOf(Builtin.TAIL);
    Sequence list =
        Sequence.of(slice != null ? slice.operand(0) : tailed != null ? tailed : expr, pattern);
    if (list == null || slice == null) {
      return list == null ? null : list.members(tailed == null, true);
    }
    Long from = slice.operand(1).asInteger();
    Long to = slice.operand(2).asInteger();
    return from != null
            && to != null
            && (from == 0 || from == 1)
            && (to == -1 || to == Integer.MAX_VALUE)
        ? list.members(from == 0, to != -1)
        : null;
  }

  /**
   * For {@code i IN range(…)}, where {@code i} only picks a member or two neighbours from lists.
   */
  private @Nullable List<Expr> overIndexes(Expr.Operation loop, Expr test) {
    Expr range = loop.operand(1);
    boolean isRange =
        Builtin.calledBy(range) == Builtin.RANGE
            && (range.parts().size() == 2 || Objects.equals(range.parts().get(2).asInteger(), 1L));
    Lengths from = isRange ? Lengths.of(range.parts().get(0), pattern) : null;
    Lengths to = isRange ? Lengths.of(range.parts().get(1), pattern) : null;
    Map<Expr, Long> picks = new LinkedHashMap<>();
    if (from == null || to == null || !findPicks(test, loop.operand(0), picks) || picks.isEmpty()) {
      return null;
    }
    long lowest = Collections.min(picks.values());
    long highest = Collections.max(picks.values());
    if (picks.size() == 1) {
      Expr pick = picks.keySet().iterator().next();
      Lengths shift = Lengths.constant(lowest);
      List<Element> members = picked(pick.parts().get(0), from.plus(1, shift), to.plus(1, shift));
      return members == null ? null : forMembers(test, pick, members);
    }
    List<Sequence> lists = new ArrayList<>();
    for (Expr pick : picks.keySet()) {
      Sequence list = Sequence.of(pick.parts().get(0), pattern);
      if (list == null
          || !new Lengths(list.size()).equals(to.plus(1, Lengths.constant(highest + 1)))) {
        return null;
      }
      lists.add(list);
    }
    if (highest - lowest > 1 || !from.equals(Lengths.constant(-lowest))) {
      return null;
    }
    Set<Map<Expr, Element>> turns = new LinkedHashSet<>();
    List<List<List<Element>>> tuples =
        lists.stream()
            .map(
                list ->
                    highest == lowest
                        ? list.members().stream().map(List::of).toList()
                        : list.neighbours())
            .toList();
    // Different lists go in step only if each is one variable of a group, or all are fixed.
    if (lists.stream().distinct().count() > 1
        && !lists.stream().allMatch(list -> list.isFixed() || list.members().size() == 1)) {
      return null;
    }
    for (int turn = 0; turn < tuples.get(0).size(); turn++) {
      Map<Expr, Element> members = new HashMap<>();
      for (Map.Entry<Expr, Long> pick : picks.entrySet()) {
        members.put(
            pick.getKey(),
            tuples.get(members.size()).get(turn).get((int) (pick.getValue() - lowest)));
      }
      turns.add(members);
    }
    return turns.stream().map(members -> replace(test, members)).toList();
  }

  /** The members from one index to another, if those leave out no more than the list's ends. */
  private @Nullable List<Element> picked(Expr expr, Lengths first, Lengths last) {
    Sequence list = Sequence.of(expr, pattern);
    Lengths spare = list == null ? null : new Lengths(list.size()).plus(-1, last);
    boolean withFirst = first.equals(Lengths.constant(0));
    boolean withLast = Lengths.constant(1).equals(spare);
    return list != null
            && (withFirst || first.equals(Lengths.constant(1)))
            && (withLast || Lengths.constant(2).equals(spare))
        ? list.members(withFirst, withLast)
        : null;
  }

  /** Collects each {@code list[i + shift]}. Returns false if {@code i} is used in any other way. */
  private static boolean findPicks(Expr expr, Expr index, Map<Expr, Long> picks) {
    Long shift = expr.as(Operator.INDEX) == null ? null : shift(expr.parts().get(1), index);
    if (shift != null) {
      picks.put(expr, shift);
    }
    return shift != null
        || (!expr.equals(index)
            && expr.parts().stream().allMatch(part -> findPicks(part, index, picks)));
  }

  private static @Nullable Long shift(Expr expr, Expr index) {
    boolean adds = expr.as(Operator.ADD) != null;
    if (!adds && expr.as(Operator.SUBTRACT) == null) {
      return expr.equals(index) ? Long.valueOf(0) : null;
    }
    boolean swapped = adds && expr.parts().get(1).equals(index);
    Long by = expr.parts().get(swapped ? 0 : 1).asInteger();
    if (by == null || by != by.intValue() || !expr.parts().get(swapped ? 1 : 0).equals(index)) {
      return null;
    }
    return adds ? by : -by;
  }

  private Expr replace(Expr expr, Map<Expr, Element> members) {
    Element member = members.get(expr);
    return member != null
        ? new Expr.Variable(atEnd(member))
        : expr.withParts(part -> replace(part, members));
  }
}
