package org.dge.internal.expression.compile;

import java.util.Arrays;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.dge.internal.control.Spelling;
import org.dge.internal.expression.evaluate.Evaluator;
import org.dge.internal.expression.evaluate.Unsupported;
import org.dge.internal.expression.evaluate.ValueError;
import org.dge.internal.graph.Graph;
import org.dge.internal.graph.Kinds;
import org.dge.internal.graph.Page;
import org.dge.internal.pattern.Builtin;
import org.dge.internal.pattern.Expr;
import org.dge.internal.pattern.Fields;
import org.dge.internal.pattern.Operator;
import org.dge.internal.problem.Binding;
import org.dge.internal.problem.Element;
import org.dge.internal.store.kernel.Labels;
import org.dge.internal.store.load.PropertyReader;
import org.jspecify.annotations.Nullable;
import org.neo4j.values.AnyValue;
import org.neo4j.values.SequenceValue;
import org.neo4j.values.storable.DateValue;
import org.neo4j.values.storable.DurationValue;
import org.neo4j.values.storable.NumberValue;
import org.neo4j.values.storable.TemporalValue;
import org.neo4j.values.storable.TextValue;
import org.neo4j.values.storable.Value;
import org.neo4j.values.storable.Values;

/**
 * Finds what makes conditions false whatever the data means: properties that nothing has, and
 * values that do not compare.
 */
public final class ConditionLint {
  private static final int TRIALS = 48;
  private static final Set<Operator> ORDERS = EnumSet.of(Operator.LESS, Operator.AT_MOST);
  private static final Set<Operator> ON_TEXT =
      EnumSet.of(Operator.STARTS_WITH, Operator.ENDS_WITH, Operator.CONTAINS);
  private static final Set<Operator> EQUALITIES =
      EnumSet.of(Operator.EQUAL, Operator.UNEQUAL, Operator.IN);

  private final Environment environment;
  private final Graph graph;
  private final Set<String> found = new LinkedHashSet<>();

  /** A property that a condition names, of a node or else of a relationship. */
  record Named(boolean ofNode, String key) {}

  public ConditionLint(Environment environment) {
    this.environment = environment;
    this.graph = environment.graph();
  }

  /**
   * Sentences, each with its mend. {@code named} has the properties that loops read of their
   * variables.
   */
  public Set<String> about(List<Expr> conditions, Set<Named> named) {
    Set<Named> all = new LinkedHashSet<>(named);
    conditions.forEach(
        condition ->
            onAnyMember(condition)
                .walk(
                    part -> {
                      environment.meter().tick(16);
                      if (part instanceof Expr.Property property) {
                        all.add(new Named(property.element().isNode(), property.key()));
                      } else if (part instanceof Expr.Foreign foreign) {
                        addNamedIn(foreign, all);
                      } else if (part instanceof Expr.Operation test && isSampled(test)) {
                        compare(test);
                      }
                    }));
    all.forEach(this::lookFor);
    return found;
  }

  /** The expression with one repetition's element for whatever it takes out of a group. */
  private static Expr onAnyMember(Expr expr) {
    if (!(expr instanceof Expr.Operation operation)) {
      return expr.withParts(ConditionLint::onAnyMember);
    }
    Builtin function = Builtin.calledBy(operation);
    int local = operation.operator().localPosition();
    boolean picks =
        operation.operator() == Operator.INDEX
            || function == Builtin.HEAD
            || function == Builtin.LAST;
    Expr member = local >= 0 || picks ? memberOf(operation.operand(local + 1)) : null;
    if (member != null && picks) {
      return member;
    }
    Expr opened = member == null ? expr : expr.replace(operation.operand(local), member);
    return opened.withParts(ConditionLint::onAnyMember);
  }

  private static @Nullable Expr memberOf(Expr list) {
    if (list.as(Operator.SLICE) != null || Builtin.calledBy(list) == Builtin.TAIL) {
      return memberOf(list.parts().get(0));
    }
    return list instanceof Expr.Group group ? new Expr.Variable(group.element()) : null;
  }

  private static void addNamedIn(Expr.Foreign foreign, Set<Named> all) {
    for (int i = 0; i < foreign.arguments().size(); i++) {
      if (foreign.arguments().get(i) instanceof Expr.Variable variable) {
        foreign
            .source()
            .keys()
            .getOrDefault(foreign.source().names().get(i), List.of())
            .forEach(key -> all.add(new Named(variable.element().isNode(), key)));
      }
    }
  }

  private void lookFor(Named named) {
    PropertyReader.Source source = environment.properties().property(named.ofNode, named.key);
    if (source == null || !source.mayExist()) {
      List<String> others =
          environment.names().allPropertyKeys().stream()
              .filter(key -> !key.equals(named.key))
              .toList();
      String nearest = Spelling.suggestion(named.key, others);
      found.add(
          "No "
              + (named.ofNode ? "node" : "relationship")
              + (source == null ? "" : " that the pattern can match")
              + " has the property `"
              + named.key
              + "`, so it is always null."
              + (nearest.isEmpty()
                  ? " Check its spelling, and what it is a property of."
                  : nearest));
    }
  }

  private static boolean isSampled(Expr.Operation test) {
    return (ORDERS.contains(test.operator())
            || ON_TEXT.contains(test.operator())
            || EQUALITIES.contains(test.operator()))
        && !test.readsLists()
        && !test.has(
            part ->
                part instanceof Expr.Foreign
                    || part instanceof Expr.Local
                    || part instanceof Expr.Connected);
  }

  private void compare(Expr.Operation test) {
    Compiler compiler = new Compiler(environment, new Compiler.Shared(element -> List.of()), true);
    Binding binding = environment.layout().newBinding(environment.meter());
    Map<Element, int[]> samples = new HashMap<>();
    test.elements().forEach(element -> samples.put(element, sample(element)));
    String clash = null;
    try {
      Evaluator left = compiler.compile(test.operand(0));
      Evaluator right = compiler.compile(test.operand(1));
      for (int trial = 0;
          trial < TRIALS && samples.values().stream().allMatch(sample -> sample.length > 0);
          trial++) {
        int turn = trial;
        samples.forEach(
            (element, sample) ->
                binding.slots(element.isNode())[environment.layout().slot(element)] =
                    sample[(turn + element.index()) % sample.length]);
        if (left.evaluate(binding) instanceof Value one && !one.equals(Values.NO_VALUE)) {
          AnyValue other = right.evaluate(binding);
          for (AnyValue member :
              test.operator() == Operator.IN && other instanceof SequenceValue list
                  ? list
                  : List.of(other)) {
            environment.meter().tick(8);
            if (!member.equals(Values.NO_VALUE)
                && (!(member instanceof Value value)
                    || (clash = clash(test.operator(), one, value)) == null)) {
              return;
            }
          }
        }
      }
      if (clash == null
          || !test.operands().stream().allMatch(side -> hasOneType(side, compiler, binding))) {
        return;
      }
    } catch (ValueError | Unsupported undecided) {
      return;
    }
    found.add(
        "`"
            + Fields.shorten(new PlainWriter(environment.pattern()).describe(test))
            + "` compares "
            + clash);
  }

  /** Whether a sample cannot have missed a value of another type. It reads every element. */
  private boolean hasOneType(Expr expr, Compiler compiler, Binding binding) {
    Set<Element> elements = expr.elements();
    if (elements.size() != 1) {
      boolean chooses =
          expr.as(Operator.CASE) != null
              || expr.as(Operator.INDEX) != null
              || Builtin.calledBy(expr) == Builtin.COALESCE;
      return elements.isEmpty()
          || (!chooses
              && expr.parts().stream().allMatch(part -> hasOneType(part, compiler, binding)));
    }
    Element element = elements.iterator().next();
    Evaluator evaluator = compiler.compile(expr);
    Set<Object> types = new HashSet<>();
    return candidates(element)
        .allMatch(
            number -> {
              binding.slots(element.isNode())[environment.layout().slot(element)] = number;
              AnyValue whole = evaluator.evaluate(binding);
              for (AnyValue value : whole instanceof SequenceValue list ? list : List.of(whole)) {
                environment.meter().tick(16);
                if (!value.equals(Values.NO_VALUE)) {
                  types.add(
                      List.of(
                          whole instanceof SequenceValue,
                          value.valueRepresentation().valueGroup()));
                }
              }
              return types.size() <= 1;
            });
  }

  private IntStream candidates(Element element) {
    if (element.isNode()) {
      return Arrays.stream(members(element)).flatMapToInt(Arrays::stream);
    }
    boolean[] types = types(element);
    return IntStream.range(0, graph.nodeRange())
        .flatMap(
            node -> {
              Page page = graph.page(node);
              environment.meter().tick(4 + graph.degree(node));
              return IntStream.range(page.start(node), page.end(node))
                  .filter(entry -> page.neighbour(entry) >= node)
                  .filter(entry -> types[Kinds.type(page.kind(entry))])
                  .map(page::relationship);
            });
  }

  private int[][] members(Element node) {
    return graph.members(
        Labels.acceptedSets(environment.pattern().node(node).labels(), graph, environment.names()));
  }

  private boolean[] types(Element relationship) {
    return environment
        .types()
        .table(environment.pattern().relationship(relationship).types(), graph);
  }

  private static @Nullable String clash(Operator operator, Value one, Value other) {
    String both = nameOf(one) + " with " + nameOf(other);
    if (ON_TEXT.contains(operator)) {
      return one instanceof TextValue && other instanceof TextValue
          ? null
          : both + ", which is null. Convert with toString().";
    } else if (one.valueGroup() != other.valueGroup()
        && !(one instanceof SequenceValue && other instanceof SequenceValue)) {
      return both
          + (ORDERS.contains(operator) ? ", which is null." : ", and these are never equal.")
          + " Convert one side, as with "
          + (one instanceof DateValue || other instanceof DateValue
              ? "date()"
              : one instanceof TemporalValue<?, ?> || other instanceof TemporalValue<?, ?>
                  ? "datetime()"
                  : "toFloat() or toString()")
          + ".";
    }
    return ORDERS.contains(operator) && one instanceof DurationValue
        ? both
            + ", which is null, since durations have no order. Add each to a date, or compare their"
            + " `.days` or `.seconds`."
        : null;
  }

  private static String nameOf(Value value) {
    String name =
        value instanceof NumberValue
            ? "number"
            : value instanceof SequenceValue
                ? "list"
                : value.getTypeName().toLowerCase(Locale.ROOT);
    return "a " + name;
  }

  /** Some of the nodes with an element's labels, or of the relationships with its types. */
  private int[] sample(Element element) {
    if (element.isNode()) {
      return Arrays.stream(members(element))
          .flatMapToInt(
              nodes ->
                  IntStream.range(0, Math.min(TRIALS / 4, nodes.length))
                      .map(
                          i ->
                              nodes[
                                  (int)
                                      ((long) i
                                          * nodes.length
                                          / Math.min(TRIALS / 4, nodes.length))]))
          .toArray();
    }
    boolean[] types = types(element);
    Graph.Sample drawn = graph.sample();
    return IntStream.range(0, drawn.kinds().length)
        .filter(i -> types[Kinds.type(drawn.kinds()[i])])
        .map(i -> drawn.relationships()[i])
        .toArray();
  }
}
