package org.dge.internal.condition;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.dge.internal.graph.Graph;
import org.dge.internal.graph.Page;
import org.dge.internal.pattern.Element;
import org.dge.internal.pattern.Expr;
import org.dge.internal.pattern.Operator;
import org.dge.internal.query.Edge;
import org.dge.internal.store.Labels;
import org.jspecify.annotations.Nullable;
import org.neo4j.storageengine.api.PropertySelection;
import org.neo4j.values.AnyValue;
import org.neo4j.values.ElementIdMapper;
import org.neo4j.values.storable.Values;
import org.neo4j.values.virtual.VirtualValues;

/** Turns expressions into {@link Evaluator}s that run in the engine. */
final class Compiler {
  private static final int STEPS_PER_READ = 64;

  /** A column that an evaluator reads for an element. */
  record Input(Element element, Column column, boolean throughCypher) {}

  private record PropertyName(boolean ofNode, String key) {}

  private final Environment environment;
  private final Graph graph;
  private final Function<Element, List<Expr>> ownConditions;
  private final Map<PropertyName, Column> properties = new HashMap<>();

  /** {@code ownConditions} gives the conditions on an element alone, which guard its values. */
  Compiler(Environment environment, Function<Element, List<Expr>> ownConditions) {
    this.environment = environment;
    this.graph = environment.graph();
    this.ownConditions = ownConditions;
  }

  /** Compiles an expression that is evaluated once per element, so that nothing need be kept. */
  Evaluator compileDirect(Expr expr) {
    return compile(expr, null);
  }

  /** Compiles an expression that reads through columns, and adds those to {@code inputs}. */
  Evaluator compile(Expr expr, @Nullable List<Input> inputs) {
    if (expr instanceof Expr.Constant constant) {
      AnyValue value = constant.value();
      return binding -> value;
    } else if (expr instanceof Expr.Variable variable) {
      Element element = variable.element();
      return element.isNode()
          ? binding -> VirtualValues.node(environment.id(element, binding))
          : binding -> VirtualValues.relationship(environment.id(element, binding));
    } else if (expr instanceof Expr.Property property) {
      return property(property, inputs);
    } else if (expr instanceof Expr.HasLabels test) {
      return labelTest(test);
    } else if (expr instanceof Expr.Connected connected) {
      return connection(connected);
    } else if (expr instanceof Expr.Operation operation) {
      return operation(operation, inputs);
    }
    return foreign(expr, inputs);
  }

  private Evaluator operation(Expr.Operation operation, @Nullable List<Input> inputs) {
    Operator operator = operation.operator();
    List<Expr> operands = operation.operands();
    if (operator == Operator.ID || operator == Operator.ELEMENT_ID) {
      return identity(operands.get(0).ownElements().get(0), operator);
    }
    Evaluator[] compiled = new Evaluator[operands.size()];
    for (int i = 0; i < compiled.length; i++) {
      compiled[i] = compile(operands.get(i), inputs);
    }
    Evaluator hashed =
        operator == Operator.IN && operands.get(1) instanceof Expr.Constant list
            ? Operations.inSet(compiled[0], list.value())
            : null;
    return hashed == null ? Operations.of(operator, compiled) : hashed;
  }

  private Evaluator identity(Element element, Operator operator) {
    if (operator == Operator.ID) {
      return binding -> Values.longValue(environment.id(element, binding));
    }
    ElementIdMapper mapper = environment.elementIds();
    return element.isNode()
        ? binding -> Values.stringOrNoValue(mapper.nodeElementId(environment.id(element, binding)))
        : binding ->
            Values.stringOrNoValue(mapper.relationshipElementId(environment.id(element, binding)));
  }

  private Evaluator property(Expr.Property property, @Nullable List<Input> inputs) {
    int token = environment.names().propertyKey(property.key());
    if (token < 0) {
      return binding -> Values.NO_VALUE;
    }
    Element element = property.element();
    PropertySelection key = PropertySelection.selection(token);
    if (inputs == null) {
      return binding -> read(element.isNode(), environment.id(element, binding), key);
    }
    Column.Source source =
        ids ->
            Arrays.stream(ids)
                .mapToObj(id -> read(element.isNode(), id, key))
                .toArray(AnyValue[]::new);
    Column column =
        properties.computeIfAbsent(
            new PropertyName(element.isNode(), property.key()),
            unused -> new Column(source, environment.meter()));
    return input(new Input(element, column, false), inputs);
  }

  private AnyValue read(boolean ofNode, long id, PropertySelection key) {
    environment.meter().tick(STEPS_PER_READ);
    return environment.reader().property(ofNode, id, key);
  }

  /** A value that depends on at most one element. */
  private Evaluator foreign(Expr value, @Nullable List<Input> inputs) {
    List<Element> elements = List.copyOf(value.elements(environment.pattern()));
    if (elements.isEmpty() || inputs == null) {
      AnyValue constant =
          new Delegate(environment, List.of(), List.of(), value).evaluate(new long[0], 1)[0];
      return binding -> constant;
    }
    return delegated(elements.get(0), value, inputs);
  }

  /** Cypher's value for an element, or if there is no value, whether it passes its conditions. */
  Evaluator delegated(Element element, @Nullable Expr value, List<Input> inputs) {
    Delegate delegate =
        new Delegate(environment, List.of(element), ownConditions.apply(element), value);
    Column column = new Column(ids -> delegate.evaluate(ids, ids.length), environment.meter());
    return input(new Input(element, column, true), inputs);
  }

  private Evaluator input(Input input, List<Input> inputs) {
    inputs.add(input);
    Column column = input.column;
    int index = input.element.index();
    return input.element.isNode()
        ? binding -> column.get(graph.id(binding.nodes[index]))
        : binding -> column.get(graph.relationshipId(binding.relationships[index]));
  }

  private Evaluator labelTest(Expr.HasLabels test) {
    boolean[] accepted = new boolean[graph.labelSets().count()];
    for (int set : Labels.acceptedSets(test.labels(), graph, environment.names())) {
      accepted[set] = true;
    }
    return binding -> Values.booleanValue(accepted[graph.labelSet(binding.nodes[test.node()])]);
  }

  private Evaluator connection(Expr.Connected connected) {
    boolean[] types = environment.types().table(connected.types(), graph);
    boolean[] kinds =
        Edge.of(connected.start(), connected.end(), types, connected.directed()).fromStart();
    return binding -> {
      int node = binding.nodes[connected.start()];
      int other = binding.nodes[connected.end()];
      Page page = graph.page(node);
      int end = page.end(node);
      for (int entry = page.seek(page.start(node), end, other);
          entry < end && page.neighbour(entry) == other;
          entry++) {
        if (kinds[page.kind(entry)]) {
          return Values.TRUE;
        }
      }
      return Values.FALSE;
    };
  }
}
