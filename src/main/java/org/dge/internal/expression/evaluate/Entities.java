package org.dge.internal.expression.evaluate;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import java.util.stream.StreamSupport;
import org.dge.internal.pattern.Builtin;
import org.dge.internal.pattern.Expr;
import org.dge.internal.pattern.Operator;
import org.dge.internal.pattern.Simplifier;
import org.dge.internal.problem.Binding;
import org.dge.internal.problem.Layout;
import org.jspecify.annotations.Nullable;
import org.neo4j.values.AnyValue;
import org.neo4j.values.SequenceValue;
import org.neo4j.values.storable.NumberValue;
import org.neo4j.values.storable.Value;
import org.neo4j.values.storable.Values;
import org.neo4j.values.virtual.MapValue;
import org.neo4j.values.virtual.VirtualValues;

/**
 * Compiles expressions that are known to give a node, a relationship, or a list of one of these, to
 * the graph's numbers. Only through those can the engine read properties.
 */
public final class Entities {
  public static final int NULL = -1;

  /** One entity's number, or {@link #NULL}. */
  public record One(boolean isNode, ToIntFunction<Binding> number) {}

  /** A list's numbers, or null. */
  public record Many(boolean isNode, Function<Binding, int @Nullable []> numbers) {}

  private static final Set<Builtin> PASS_VALUES_ON =
      EnumSet.of(
          Builtin.COALESCE,
          Builtin.HEAD,
          Builtin.LAST,
          Builtin.TAIL,
          Builtin.REVERSE,
          Builtin.NODES,
          Builtin.RELATIONSHIPS);

  private final Layout layout;
  private final Function<Expr, Evaluator> compiler;

  /**
   * For the loop variables in scope, by level: which are nodes or relationships, and which may hold
   * any.
   */
  private final Map<Integer, Boolean> localIsNode = new HashMap<>();

  private final BitSet localMayHold = new BitSet();

  public Entities(Layout layout, Function<Expr, Evaluator> compiler) {
    this.layout = layout;
    this.compiler = compiler;
  }

  public void declare(Expr.Local local, @Nullable Many list, boolean mayHoldEntities) {
    localIsNode.remove(local.level());
    if (list != null) {
      localIsNode.put(local.level(), list.isNode);
    }
    localMayHold.set(local.level(), mayHoldEntities);
  }

  public @Nullable One one(Expr expr) {
    if (expr instanceof Expr.Variable variable) {
      int slot = layout.slot(variable.element());
      return variable.element().isNode()
          ? new One(true, binding -> binding.nodes[slot])
          : new One(false, binding -> binding.relationships[slot]);
    } else if (expr instanceof Expr.Local local) {
      Boolean isNode = localIsNode.get(local.level());
      return isNode == null
          ? null
          : new One(isNode, binding -> Locals.of(binding).numbers[local.level()]);
    }
    Builtin function = Builtin.calledBy(expr);
    Many list =
        function == Builtin.HEAD || function == Builtin.LAST || expr.as(Operator.INDEX) != null
            ? many(expr.parts().get(0))
            : null;
    if (list == null) {
      return null;
    }
    Evaluator index =
        compiler.apply(
            function == null
                ? expr.parts().get(1)
                : Expr.constant(Values.longValue(function == Builtin.HEAD ? 0 : -1)));
    return new One(
        list.isNode,
        binding -> {
          int[] numbers = list.numbers.apply(binding);
          int place =
              numbers == null ? -1 : (int) Functions.place(index.evaluate(binding), numbers.length);
          return numbers == null || place < 0 ? NULL : numbers[place];
        });
  }

  public @Nullable Many many(Expr expr) {
    if (expr instanceof Expr.Group group) {
      return new Many(
          group.element().isNode(), binding -> layout.members(group.element(), binding));
    } else if (expr instanceof Expr.Between between) {
      return new Many(
          true,
          binding -> {
            IntArrayList nodes = binding.pathNodes[between.repeat()];
            return nodes.subList(1, nodes.size() - 1).toIntArray();
          });
    } else if (expr.argumentOf(Builtin.NODES) instanceof Expr.Path path) {
      return new Many(true, binding -> along(path, true, binding));
    } else if (expr.argumentOf(Builtin.RELATIONSHIPS) instanceof Expr.Path path) {
      return new Many(false, binding -> along(path, false, binding));
    }
    return expr.as(Operator.LIST) != null ? listed(expr.parts()) : part(expr);
  }

  /** Whether an entity could be in the value, by a way that {@link #one} does not follow. */
  public boolean mayHold(Expr expr) {
    if (expr instanceof Expr.Constant constant) {
      return holds(constant.value());
    } else if (expr instanceof Expr.Local local) {
      return localMayHold.get(local.level());
    } else if (expr instanceof Expr.Operation operation) {
      Builtin function = Builtin.calledBy(expr);
      boolean passesOn =
          function != null
              ? PASS_VALUES_ON.contains(function)
              : !Simplifier.isTest(expr)
                  && !operation.operator().isQuantifier()
                  && (operation.operator() != Operator.FIELD || one(operation.operand(0)) == null);
      return passesOn && operation.operands().stream().anyMatch(this::mayHold);
    }
    return !(expr instanceof Expr.Property
        || expr instanceof Expr.HasLabels
        || expr instanceof Expr.Connected);
  }

  public static int[] along(Expr.Path path, boolean ofNodes, Binding binding) {
    IntArrayList numbers = new IntArrayList();
    if (ofNodes) {
      numbers.add(binding.nodes[path.start()]);
    }
    for (Expr.Leg leg : path.legs()) {
      if (leg.repeated()) {
        IntArrayList part = (ofNodes ? binding.pathNodes : binding.pathRelationships)[leg.index()];
        numbers.addAll(ofNodes ? part.subList(1, part.size()) : part);
      } else {
        numbers.add(ofNodes ? binding.nodes[leg.to()] : binding.relationships[leg.index()]);
      }
    }
    binding.meter.tick(numbers.size());
    return numbers.toIntArray();
  }

  private @Nullable Many listed(List<Expr> items) {
    List<One> members = new ArrayList<>();
    for (Expr item : items) {
      One member = item instanceof Expr.Variable ? one(item) : null;
      if (member == null || (!members.isEmpty() && member.isNode != members.get(0).isNode)) {
        return null;
      }
      members.add(member);
    }
    return new Many(
        members.isEmpty() || members.get(0).isNode,
        binding ->
            members.stream().mapToInt(member -> member.number.applyAsInt(binding)).toArray());
  }

  /** A slice, a tail or a reversal, which Neo4j's own code makes of the list of numbers. */
  private @Nullable Many part(Expr expr) {
    Builtin function = Builtin.calledBy(expr);
    Many list =
        function == Builtin.TAIL || function == Builtin.REVERSE || expr.as(Operator.SLICE) != null
            ? many(expr.parts().get(0))
            : null;
    if (list == null) {
      return null;
    }
    Evaluator[] operands = new Evaluator[expr.parts().size()];
    operands[0] =
        binding -> {
          int[] numbers = list.numbers.apply(binding);
          return numbers == null
              ? Values.NO_VALUE
              : VirtualValues.fromArray(Values.intArray(numbers));
        };
    for (int i = 1; i < operands.length; i++) {
      operands[i] = compiler.apply(expr.parts().get(i));
    }
    Evaluator part =
        function == null
            ? Operations.of(Operator.SLICE, operands)
            : Functions.of(function, operands);
    return new Many(
        list.isNode,
        binding ->
            part.evaluate(binding) instanceof SequenceValue kept
                ? IntStream.range(0, kept.intSize())
                    .map(i -> (int) ((NumberValue) kept.value(i)).longValue())
                    .toArray()
                : null);
  }

  private static boolean holds(AnyValue value) {
    if (value instanceof Value) {
      return false;
    }
    if (value instanceof MapValue map) {
      return StreamSupport.stream(map.keySet().spliterator(), false)
          .anyMatch(key -> holds(map.get(key)));
    }
    return !(value instanceof SequenceValue list)
        || StreamSupport.stream(list.spliterator(), false).anyMatch(Entities::holds);
  }
}
