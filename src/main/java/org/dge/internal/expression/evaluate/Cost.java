package org.dge.internal.expression.evaluate;

import java.util.EnumSet;
import java.util.Iterator;
import java.util.Set;
import java.util.stream.StreamSupport;
import org.dge.internal.control.DgeException;
import org.dge.internal.control.Meter;
import org.dge.internal.pattern.Builtin;
import org.dge.internal.pattern.Limits;
import org.dge.internal.pattern.Operator;
import org.dge.internal.problem.Binding;
import org.jspecify.annotations.Nullable;
import org.neo4j.values.AnyValue;
import org.neo4j.values.SequenceValue;
import org.neo4j.values.storable.ArrayValue;
import org.neo4j.values.storable.NumberValue;
import org.neo4j.values.storable.TextValue;
import org.neo4j.values.virtual.ListValue;
import org.neo4j.values.virtual.MapValue;

/**
 * Charges one operator of a condition for its time and memory, by the size of its values.
 *
 * <p>Neo4j's value code cannot be stopped. So what it is given is weighed first, and refused if the
 * one step would take too long.
 */
public final class Cost {
  /** About a tenth of a second. */
  private static final long MOST_STEPS = 1L << 26;

  private static final int STEPS_PER_ITEM = 8;
  private static final int BYTES_PER_STEP = 2;
  private static final int SMALL_BYTES = 1 << 10;

  /** A text may stand as bytes and as a string at once, beside the one that it is made from. */
  private static final int TEXT_COPIES = 4;

  private static final Set<Builtin> LOOK_UP =
      EnumSet.of(
          Builtin.SIZE,
          Builtin.IS_EMPTY,
          Builtin.HEAD,
          Builtin.LAST,
          Builtin.TAIL,
          Builtin.REVERSE);

  private final Operator operator;
  private final @Nullable Builtin function;

  Cost(Operator operator, @Nullable Builtin function) {
    this.operator = operator;
    this.function = function;
  }

  /** The steps that reading the whole value takes, or some number above {@code most}. */
  public static long weigh(AnyValue value, long most, Meter meter) {
    return weigh(value, most, 0, meter);
  }

  /** For a comparison of two values in a loop that can be stopped. */
  static void chargeComparison(AnyValue a, AnyValue b, Meter meter) {
    spend(isSized(a) && isSized(b) ? weigh(a, MOST_STEPS, meter) : STEPS_PER_ITEM, meter);
  }

  /** Comes before the operator is applied. An operand that it lacks is null. */
  void charge(Binding binding, AnyValue first, AnyValue second, AnyValue third) {
    if (!isSized(first) && !isSized(second) && !isSized(third) && function != Builtin.ROUND) {
      return;
    }
    Meter meter = binding.meter;
    if (operator == Operator.ADD
        && (first instanceof SequenceValue || second instanceof SequenceValue)) {
      // Lists are joined without a copy, but the result must stay fit to read.
      requireModest(STEPS_PER_ITEM * (items(first) + items(second)));
      return;
    }
    boolean looksUp =
        !(first instanceof TextValue)
            && (operator == Operator.INDEX
                || operator == Operator.SLICE
                || operator == Operator.FIELD
                || LOOK_UP.contains(function));
    long read =
        (looksUp ? 0 : weigh(first, MOST_STEPS, meter))
            + weigh(second, MOST_STEPS, meter)
            + weigh(third, MOST_STEPS, meter);
    spend(read + squared(first, second), meter);
    if (operator == Operator.ADD || function != null) {
      hold(binding, TEXT_COPIES * BYTES_PER_STEP * read);
    }
  }

  /** Comes before the operator builds so many characters, in so many texts. */
  void chargeTexts(Binding binding, long characters, long texts) {
    spend(characters / BYTES_PER_STEP + STEPS_PER_ITEM * texts, binding.meter);
    hold(binding, TEXT_COPIES * characters + 8L * STEPS_PER_ITEM * texts);
  }

  /** Charges the operator's result, and returns it. */
  AnyValue built(Binding binding, AnyValue result) {
    if (isSized(result)) {
      hold(binding, result.estimatedHeapUsage());
    }
    return result;
  }

  /** An operator has one result at a time in each thread, so it is charged for its largest. */
  void hold(Binding binding, long bytes) {
    if (bytes > SMALL_BYTES) {
      long[] held = Locals.of(binding).held.computeIfAbsent(this, unused -> new long[1]);
      if (bytes > held[0]) {
        requireModest(bytes / (TEXT_COPIES * BYTES_PER_STEP));
        binding.meter.reserve(bytes - held[0]);
        held[0] = bytes;
      }
    }
  }

  /** Decimal arithmetic takes the square of the digits. */
  private long squared(AnyValue first, AnyValue second) {
    long digits = 0;
    if (function == Builtin.ROUND && second instanceof NumberValue precision) {
      digits = (long) Math.min(MOST_STEPS, Math.abs(precision.doubleValue()));
    } else if ((function == Builtin.TO_INTEGER || function == Builtin.TO_INTEGER_OR_NULL)
        && first instanceof TextValue text) {
      digits =
          text.stringValue()
              .chars()
              .takeWhile(letter -> Character.isDigit(letter) || "+-.".indexOf(letter) >= 0)
              .count();
    }
    return digits * digits / 64;
  }

  private static boolean isSized(AnyValue value) {
    return !(value instanceof NumberValue)
        && (value instanceof TextValue
            || value instanceof MapValue
            || value instanceof ListValue
            || value instanceof ArrayValue);
  }

  private static long items(AnyValue value) {
    return value instanceof SequenceValue list ? Math.min(MOST_STEPS, list.actualSize()) : 1;
  }

  private static long weigh(AnyValue value, long most, int depth, Meter meter) {
    if (depth > Limits.OPERATOR_DEPTH) {
      return most + 1;
    } else if (value instanceof TextValue) {
      return value.estimatedHeapUsage() / BYTES_PER_STEP;
    } else if (!isSized(value)) {
      return 0;
    }
    long steps = STEPS_PER_ITEM * (value instanceof MapValue map ? map.size() : items(value));
    Iterator<AnyValue> members =
        value instanceof MapValue map
            ? StreamSupport.stream(map.keySet().spliterator(), false).map(map::get).iterator()
            : ((SequenceValue) value).iterator();
    while (steps <= most && members.hasNext()) {
      steps += weigh(members.next(), most - steps, depth + 1, meter);
      meter.tick(STEPS_PER_ITEM);
    }
    return steps;
  }

  private static void spend(long steps, Meter meter) {
    requireModest(steps);
    meter.tick((int) steps);
  }

  private static void requireModest(long steps) {
    if (steps > MOST_STEPS) {
      throw tooLarge();
    }
  }

  public static DgeException tooLarge() {
    return new DgeException(
        "A condition works on a value that is too large or too deeply nested. Go through a long"
            + " list with all(), any() or reduce(), without building another.");
  }
}
