package org.dge.internal.expression.compile;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;
import org.dge.internal.expression.evaluate.Entities;
import org.dge.internal.expression.evaluate.Evaluator;
import org.dge.internal.expression.evaluate.Functions;
import org.dge.internal.expression.evaluate.Locals;
import org.dge.internal.expression.evaluate.Loops;
import org.dge.internal.expression.evaluate.Operations;
import org.dge.internal.expression.evaluate.Reachability;
import org.dge.internal.expression.evaluate.Unsupported;
import org.dge.internal.graph.Graph;
import org.dge.internal.pattern.Builtin;
import org.dge.internal.pattern.Expr;
import org.dge.internal.pattern.Operator;
import org.dge.internal.problem.Binding;
import org.dge.internal.problem.Edge;
import org.dge.internal.problem.Element;
import org.dge.internal.store.kernel.Labels;
import org.dge.internal.store.load.PropertyReader;
import org.jspecify.annotations.Nullable;
import org.neo4j.cypher.operations.CypherFunctions;
import org.neo4j.values.AnyValue;
import org.neo4j.values.storable.Values;
import org.neo4j.values.virtual.VirtualValues;

/**
 * Turns one expression into an {@link Evaluator} on Neo4j's values. Throws {@link Unsupported} if
 * it needs Cypher for more than values of single elements.
 */
public final class Compiler {
  private static final Set<Operator> LAZY =
      EnumSet.of(Operator.OR, Operator.XOR, Operator.AND, Operator.CASE);

  /** A property that the expression reads of an element, or with none, of any of its kind. */
  public record PropertyRead(
      boolean ofNode, @Nullable Element element, PropertyReader.Source source) {}

  private final Environment environment;
  private final Graph graph;
  private final Shared shared;
  private final boolean readsOnce;
  private final Entities entities;
  private final List<PropertyRead> properties = new ArrayList<>();
  private final List<ElementValues> delegated = new ArrayList<>();

  /** How many operators above may spare an operand from being evaluated, and so from failing. */
  private int lazyDepth;

  /** What the compilers of one pattern share. */
  public static final class Shared {
    private final Function<Element, List<Expr>> ownConditions;
    public int scratchInUse = 1;
    public final Set<ConditionLint.Named> fields = new LinkedHashSet<>();

    /** {@code ownConditions} gives the conditions on an element alone, which guard its values. */
    public Shared(Function<Element, List<Expr>> ownConditions) {
      this.ownConditions = ownConditions;
    }
  }

  /** {@code readsOnce} says that it is evaluated once per element, so that nothing need be kept. */
  public Compiler(Environment environment, Shared shared, boolean readsOnce) {
    this.environment = environment;
    this.graph = environment.graph();
    this.shared = shared;
    this.readsOnce = readsOnce;
    this.entities = new Entities(environment.layout(), this::compile);
  }

  /** A compiler for another expression of the same pattern. */
  public Compiler another(boolean once) {
    return new Compiler(environment, shared, once);
  }

  public List<PropertyRead> properties() {
    return properties;
  }

  public List<ElementValues> delegated() {
    return delegated;
  }

  /** Cypher's value for an element, or if there is no value, whether it passes its conditions. */
  public Evaluator delegate(Element element, @Nullable Expr value) {
    ElementValues values =
        new ElementValues(
            environment,
            element,
            new Delegate(environment, shared.ownConditions.apply(element), value));
    delegated.add(values);
    return values;
  }

  public Evaluator compile(Expr expr) {
    if (expr instanceof Expr.Constant constant) {
      AnyValue value = constant.value();
      return binding -> value;
    } else if (expr instanceof Expr.Property property) {
      return read(
          requireNonNull(entities.one(new Expr.Variable(property.element()))),
          property.element(),
          environment.properties().property(property.element().isNode(), property.key()));
    } else if (expr instanceof Expr.Scoped scoped) {
      return compile(scoped.test());
    } else if (expr instanceof Expr.HasLabels test) {
      Predicate<Binding> accepts = labelTest(test, environment);
      return binding -> Values.booleanValue(accepts.test(binding));
    } else if (expr instanceof Expr.Connected connected) {
      return connection(connected);
    } else if (expr.has(Expr.Foreign.class::isInstance)) {
      Set<Element> elements = expr.elements();
      if (lazyDepth > 0
          || !environment.tuning().uses(Evaluation.EARLY_CYPHER)
          || expr.readsLists()
          || expr.isRandom()
          || (expr instanceof Expr.Foreign && elements.size() != 1)) {
        throw new Unsupported();
      }
      if (elements.size() == 1) {
        return delegate(elements.iterator().next(), expr);
      }
    }
    Evaluator entity = entityValue(expr);
    if (entity != null) {
      return entity;
    }
    return expr instanceof Expr.Local local
        ? binding -> Locals.of(binding).values[local.level()]
        : operation((Expr.Operation) expr);
  }

  static Predicate<Binding> labelTest(Expr.HasLabels test, Environment environment) {
    Graph graph = environment.graph();
    boolean[] accepted = Labels.table(test.labels(), graph, environment.names());
    int slot = environment.layout().slot(test.node());
    return binding -> accepted[graph.labelSet(binding.nodes[slot])];
  }

  private @Nullable Evaluator entityValue(Expr expr) {
    if (expr instanceof Expr.Path path) {
      return binding ->
          VirtualValues.pathReference(
              Arrays.stream(Entities.along(path, true, binding)).mapToLong(graph::id).toArray(),
              Arrays.stream(Entities.along(path, false, binding))
                  .mapToLong(graph::relationshipId)
                  .toArray());
    }
    Entities.One one = entities.one(expr);
    if (one != null) {
      return of(one, number -> environment.value(one.isNode(), number));
    }
    Entities.Many many = entities.many(expr);
    return many == null
        ? null
        : binding -> {
          int[] numbers = many.numbers().apply(binding);
          return numbers == null
              ? Values.NO_VALUE
              : VirtualValues.list(
                  Arrays.stream(numbers)
                      .mapToObj(number -> environment.value(many.isNode(), number))
                      .toArray(AnyValue[]::new));
        };
  }

  private Evaluator operation(Expr.Operation operation) {
    Operator operator = operation.operator();
    Builtin function = Builtin.calledBy(operation);
    if (operator.localPosition() >= 0) {
      return loop(operation);
    }
    if (operator == Operator.FIELD) {
      return field(operation);
    }
    Evaluator ofEntity = function == null ? null : functionOfEntity(function, operation.operand(0));
    if (ofEntity != null) {
      return ofEntity;
    }
    if (operator == Operator.INDEX && entities.mayHold(operation.operand(0))) {
      throw new Unsupported();
    }
    int lazy = LAZY.contains(operator) || function == Builtin.COALESCE ? 1 : 0;
    lazyDepth += lazy;
    Evaluator[] operands = new Evaluator[operation.operands().size()];
    for (int i = 0; i < operands.length; i++) {
      operands[i] = compile(operation.operand(i));
    }
    lazyDepth -= lazy;
    if (function != null && function.makesTime()) {
      return Functions.time(function, operands[0], environment.cypher().defaultZone());
    }
    if (operator == Operator.IN && Builtin.calledBy(operation.operand(1)) == Builtin.RANGE) {
      return Operations.inRange(operands[0], operands[1]);
    }
    Evaluator hashed =
        operator == Operator.IN && operation.operand(1) instanceof Expr.Constant list
            ? Operations.inSet(operands[0], list.value())
            : null;
    return hashed != null
        ? hashed
        : function != null ? Functions.of(function, operands) : Operations.of(operator, operands);
  }

  private Evaluator field(Expr.Operation field) {
    Entities.One owner = entities.one(field.operand(0));
    if (owner != null) {
      shared.fields.add(new ConditionLint.Named(owner.isNode(), field.name()));
      return read(owner, null, environment.properties().property(owner.isNode(), field.name()));
    }
    if (entities.mayHold(field.operand(0))) {
      throw new Unsupported();
    }
    return Functions.field(compile(field.operand(0)), field.name());
  }

  private @Nullable Evaluator functionOfEntity(Builtin function, Expr argument) {
    if (function == Builtin.LENGTH && argument instanceof Expr.Path path) {
      return binding -> Values.longValue(Entities.along(path, false, binding).length);
    }
    boolean applies =
        function == Builtin.ID
            || function == Builtin.ELEMENT_ID
            || function == Builtin.TYPE
            || function == Builtin.LABELS;
    Entities.One entity = applies ? entities.one(argument) : null;
    if (entity == null) {
      return null;
    }
    boolean isNode = entity.isNode();
    return switch (function) {
      case ID ->
          of(
              entity,
              number -> Values.longValue(isNode ? graph.id(number) : graph.relationshipId(number)));
      case ELEMENT_ID ->
          of(
              entity,
              number ->
                  CypherFunctions.elementId(
                      environment.value(isNode, number), environment.elementIds()));
      case TYPE ->
          isNode
              ? null
              : read(
                  entity,
                  argument instanceof Expr.Variable variable ? variable.element() : null,
                  environment.properties().types());
      default -> isNode ? labels(entity) : null;
    };
  }

  private Evaluator labels(Entities.One node) {
    AnyValue[] lists = new AnyValue[graph.labelSets().count()];
    Arrays.setAll(
        lists,
        set ->
            VirtualValues.list(
                Arrays.stream(graph.labelSets().labels(set))
                    .mapToObj(label -> Values.stringOrNoValue(environment.names().labelName(label)))
                    .toArray(AnyValue[]::new)));
    return of(node, number -> lists[graph.labelSet(number)]);
  }

  private Evaluator read(
      Entities.One owner, @Nullable Element element, PropertyReader.@Nullable Source source) {
    if (source == null) {
      return binding -> Values.NO_VALUE;
    }
    properties.add(new PropertyRead(owner.isNode(), element, source));
    return of(owner, readsOnce ? source::peek : source::get);
  }

  private static Evaluator of(Entities.One entity, IntFunction<AnyValue> value) {
    ToIntFunction<Binding> numbers = entity.number();
    return binding -> {
      int number = numbers.applyAsInt(binding);
      return number == Entities.NULL ? Values.NO_VALUE : value.apply(number);
    };
  }

  private Evaluator loop(Expr.Operation loop) {
    int position = loop.operator().localPosition();
    Expr.Local local = (Expr.Local) loop.operand(position);
    Expr list = loop.operand(position + 1);
    lazyDepth++;
    Evaluator first = position == 0 ? null : compile(loop.operand(1));
    Entities.Many many = entities.many(list);
    Loops.Items items =
        many == null
            ? Loops.values(compile(list), local.level(), loop.size())
            : Loops.entities(many, local.level(), loop.size());
    boolean mayHold = entities.mayHold(list);
    entities.declare(local, many, mayHold);
    if (first != null) {
      declareTotal((Expr.Local) loop.operand(0), loop.operand(1), loop.operand(4));
    }
    Evaluator body = compile(loop.operand(position + 2));
    Evaluator last =
        loop.operands().size() > position + 3 ? compile(loop.operand(position + 3)) : null;
    lazyDepth--;
    if (first != null) {
      return Loops.reduction(((Expr.Local) loop.operand(0)).level(), first, items, body, last);
    }
    return last == null
        ? Loops.quantifier(loop.operator(), items, body)
        : Loops.comprehension(items, body, last);
  }

  /** Brings an accumulator into scope, given its first value and its next. */
  public void declareTotal(Expr.Local total, Expr first, Expr next) {
    boolean startsWithEntity = entities.mayHold(first);
    entities.declare(total, null, false);
    entities.declare(total, null, startsWithEntity || entities.mayHold(next));
  }

  /** Compiles a part of a loop that runs outside it. */
  public Evaluator compileLazily(Expr expr) {
    lazyDepth++;
    Evaluator evaluator = compile(expr);
    lazyDepth--;
    return evaluator;
  }

  private Evaluator connection(Expr.Connected link) {
    Edge edge = Edge.of(0, 0, environment.types().table(link.types(), graph), link.directed());
    int start = environment.layout().slot(link.start());
    int end = environment.layout().slot(link.end());
    if (link.isOneHop()) {
      return binding ->
          Values.booleanValue(
              graph.links(binding.nodes[start], binding.nodes[end], edge.fromStart()));
    }
    int scratch = shared.scratchInUse++;
    return binding -> {
      Reachability search =
          binding.scratch(scratch) instanceof Reachability known
              ? known
              : new Reachability(graph, edge, link.min(), link.max(), binding.meter);
      binding.setScratch(scratch, search);
      return Values.booleanValue(search.joins(binding.nodes[start], binding.nodes[end]));
    };
  }
}
