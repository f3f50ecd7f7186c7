package org.dge.internal.pattern;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.dge.internal.problem.Element;
import org.jspecify.annotations.Nullable;
import org.neo4j.values.AnyValue;
import org.neo4j.values.storable.IntegralValue;
import org.neo4j.values.storable.TextValue;
import org.neo4j.values.storable.Values;

/** A condition, or a part of one. */
public sealed interface Expr {
  /** The name of an {@code any} over one value, which stands for what a {@code WITH} has named. */
  String NAMED_VALUE = "named value";

  /**
   * A literal or a parameter.
   *
   * @param written tells apart values that are equal but not written alike, such as 1 and 1.0
   */
  record Constant(AnyValue value, String written) implements Expr {
    public static final Expr TRUE = constant(Values.TRUE);
    public static final Expr FALSE = constant(Values.FALSE);
    public static final Expr NULL = constant(Values.NO_VALUE);
  }

  /** A node or relationship itself. */
  record Variable(Element element) implements Expr {}

  /** A property of a node or relationship. */
  record Property(Element element, String key) implements Expr {}

  /** The list of what a group's variable takes in each repetition. */
  record Group(Element element) implements Expr {}

  /** The list of the nodes strictly between the ends of a repeated part. */
  record Between(int repeat) implements Expr {}

  /** A path, from one of the pattern's nodes. */
  record Path(int start, List<Leg> legs) implements Expr {}

  /** A fixed relationship or a repeated part, by index, and the node that it leads to. */
  record Leg(boolean repeated, int index, int to) {}

  /** The variable of a loop such as {@code all}. {@code level} counts the ones around it. */
  record Local(String name, int level) implements Expr {}

  /**
   * An operator and its operands.
   *
   * @param name of the function or the field, if the operator has one
   * @param depth the height of the tree
   * @param size the number of its parts, with one that stands twice counted twice
   */
  record Operation(Operator operator, String name, List<Expr> operands, int depth, int size)
      implements Expr {
    public Expr operand(int index) {
      return operands.get(index);
    }

    /** For a map, the key that is the operand at an even index. */
    public String keyAt(int index) {
      return ((TextValue) ((Constant) operands.get(index)).value).stringValue();
    }
  }

  /**
   * A whole condition that is tested once for each thing that an element stands for, and so perhaps
   * never, though it does not read that element.
   */
  record Scoped(Element over, Expr test) implements Expr {}

  /** A label test on a node. */
  record HasLabels(Element node, LabelExpr labels) implements Expr {}

  /** Whether some trail of {@code min} to {@code max} relationships joins two nodes. */
  record Connected(Element start, Element end, LabelExpr types, boolean directed, int min, int max)
      implements Expr {
    public boolean isOneHop() {
      return min == 1 && max == 1;
    }
  }

  /**
   * Anything else, which Cypher evaluates.
   *
   * @param arguments what each of the text's names stands for
   * @param labels if the text only tests the labels or the type of its argument, that test
   */
  record Foreign(Verbatim source, List<Expr> arguments, @Nullable LabelExpr labels)
      implements Expr {
    private Expr withArguments(List<Expr> changed) {
      return labels != null
              && changed.get(0) instanceof Variable variable
              && variable.element.isNode()
          ? new HasLabels(variable.element, labels)
          : new Foreign(source, List.copyOf(changed), labels);
    }
  }

  static Expr constant(AnyValue value) {
    return new Constant(value, value.getTypeName());
  }

  static Expr of(Operator operator, Expr... operands) {
    return of(operator, "", List.of(operands));
  }

  static Expr of(Operator operator, List<Expr> operands) {
    return of(operator, "", operands);
  }

  static Expr of(Operator operator, String name, List<Expr> operands) {
    int depth = 0;
    long size = 1;
    for (Expr operand : operands) {
      depth = Math.max(depth, operand instanceof Operation inner ? inner.depth : 0);
      size += operand.size();
    }
    Limits.check(size, Limits.PARTS, "parts in one condition");
    return new Operation(operator, name, List.copyOf(operands), depth + 1, (int) size);
  }

  /** The body's value, with the variable standing for a value that is computed once. */
  static Expr let(Local variable, Expr value, Expr body) {
    return Builtin.HEAD.of(
        List.of(
            of(Operator.COMPREHENSION, variable, of(Operator.LIST, value), Constant.TRUE, body)));
  }

  default int size() {
    return 1;
  }

  /** {@code owner.key}. */
  static Expr field(Expr owner, String key) {
    return owner instanceof Variable variable
        ? new Property(variable.element, key)
        : of(Operator.FIELD, key, List.of(owner));
  }

  /** This expression as an operation of that kind, or null. */
  default @Nullable Operation as(Operator operator) {
    return this instanceof Operation operation && operation.operator == operator ? operation : null;
  }

  /** The only argument, if this is a call of that function, or else null. */
  default @Nullable Expr argumentOf(Builtin function) {
    return this instanceof Operation call
            && call.operator == Operator.FUNCTION
            && call.name.equals(function.cypherName)
            && call.operands.size() == 1
        ? call.operand(0)
        : null;
  }

  default @Nullable Long asInteger() {
    return this instanceof Constant constant && constant.value instanceof IntegralValue number
        ? number.longValue()
        : null;
  }

  default List<Expr> parts() {
    return this instanceof Operation operation
        ? operation.operands
        : this instanceof Foreign foreign
            ? foreign.arguments
            : this instanceof Scoped scoped ? List.of(scoped.test) : List.of();
  }

  /** A copy with each of its {@link #parts} changed. */
  default Expr withParts(UnaryOperator<Expr> change) {
    List<Expr> changed = new ArrayList<>();
    for (Expr part : parts()) {
      changed.add(change.apply(part));
    }
    if (this instanceof Operation operation) {
      return operation.operator == Operator.FIELD
          ? field(changed.get(0), operation.name)
          : of(operation.operator, operation.name, changed);
    }
    return this instanceof Foreign foreign
        ? foreign.withArguments(changed)
        : this instanceof Scoped scoped ? new Scoped(scoped.over, changed.get(0)) : this;
  }

  /** A copy in which the rule has been applied to every part, from the inside out. */
  default Expr rewrite(UnaryOperator<Expr> rule) {
    return rule.apply(withParts(part -> part.rewrite(rule)));
  }

  default Expr replace(Expr old, Expr fresh) {
    return isSameAs(old) ? fresh : withParts(part -> part.replace(old, fresh));
  }

  /** Equal constants can still act differently, as 0.0 and -0.0 do, or lists of them. */
  @SuppressWarnings("ReferenceEquality") // It spares writing out a large parameter.
  default boolean isSameAs(Expr other) {
    if (!equals(other)) {
      return false;
    } else if (this instanceof Constant own && other instanceof Constant theirs) {
      return own.value == theirs.value || own.value.toString().equals(theirs.value.toString());
    }
    return IntStream.range(0, parts().size())
        .allMatch(place -> parts().get(place).isSameAs(other.parts().get(place)));
  }

  /** A copy that names other elements, outside its parts. */
  default Expr withElements(UnaryOperator<Element> change) {
    if (this instanceof Variable variable) {
      return new Variable(change.apply(variable.element));
    } else if (this instanceof Property property) {
      return new Property(change.apply(property.element), property.key);
    } else if (this instanceof HasLabels test) {
      return new HasLabels(change.apply(test.node), test.labels);
    } else if (this instanceof Scoped scoped) {
      return new Scoped(change.apply(scoped.over), scoped.test);
    } else if (this instanceof Connected link) {
      return new Connected(
          change.apply(link.start),
          change.apply(link.end),
          link.types,
          link.directed,
          link.min,
          link.max);
    }
    return this;
  }

  /**
   * This test as a part of one that reads those elements. A path of one repetition has no two
   * neighbours, so a part of a condition on neighbours must not hold it to anything.
   */
  default Expr asPartOfOneOn(Collection<Element> whole) {
    Element paired = whole.stream().filter(Element::isPaired).findFirst().orElse(null);
    return paired == null ? this : forEach(paired);
  }

  /** This test, made once for each thing that the element stands for, and so perhaps never. */
  default Expr forEach(Element element) {
    boolean implied =
        equals(Constant.TRUE)
            || elements().stream()
                .anyMatch(
                    own ->
                        own.equals(element)
                            || (element.isPaired()
                                ? own.isPaired()
                                : element.varies() && own.varies()));
    return implied ? this : new Scoped(element, this);
  }

  /** The test of a condition, without its scope. */
  default Expr unscoped() {
    return this instanceof Scoped scoped ? scoped.test.unscoped() : this;
  }

  /** Visits this expression and all within it. */
  default void walk(Consumer<Expr> visitor) {
    visitor.accept(this);
    for (Expr part : parts()) {
      part.walk(visitor);
    }
  }

  /** Whether this expression or one within it passes the test. */
  default boolean has(Predicate<Expr> test) {
    if (test.test(this)) {
      return true;
    }
    for (Expr part : parts()) {
      if (part.has(test)) {
        return true;
      }
    }
    return false;
  }

  /** Whether it reads a list or a path, which only a complete match has. */
  default boolean readsLists() {
    return has(
        part ->
            part instanceof Group
                || (part instanceof Path path && path.legs.stream().anyMatch(Leg::repeated)));
  }

  default boolean isRandom() {
    return has(part -> part instanceof Foreign foreign && foreign.source.random());
  }

  /** Whether Cypher would refuse it in the body of a loop. */
  default boolean hasGrouping() {
    return has(part -> part instanceof Foreign foreign && foreign.source.hasGrouping());
  }

  /** The single elements that it reads. */
  default Set<Element> elements() {
    Set<Element> elements = new LinkedHashSet<>();
    walk(part -> elements.addAll(part.ownElements()));
    return elements;
  }

  /** The single elements that it names outside its parts, in order. */
  default List<Element> ownElements() {
    if (this instanceof Variable variable) {
      return List.of(variable.element);
    } else if (this instanceof Property property) {
      return List.of(property.element);
    } else if (this instanceof HasLabels test) {
      return List.of(test.node);
    } else if (this instanceof Scoped scoped) {
      return List.of(scoped.over);
    } else if (this instanceof Path path) {
      List<Element> along = new ArrayList<>(List.of(Element.node(path.start)));
      for (Leg leg : path.legs) {
        if (!leg.repeated) {
          along.add(Element.relationship(leg.index));
        }
        along.add(Element.node(leg.to));
      }
      return along;
    }
    return this instanceof Connected connected
        ? List.of(connected.start, connected.end)
        : List.of();
  }
}
