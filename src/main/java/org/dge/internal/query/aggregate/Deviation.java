package org.dge.internal.query.aggregate;

import java.util.Arrays;
import org.dge.internal.control.Meter;
import org.dge.internal.query.code.Code;
import org.dge.internal.query.code.Compiler;
import org.dge.internal.query.code.Type;
import org.dge.internal.query.data.Doubt;
import org.dge.internal.query.range.Cursor;
import org.dge.internal.query.range.Indexes;
import org.dge.internal.query.range.Window;
import org.dge.internal.query.tree.Measure;
import org.neo4j.values.AnyValue;
import org.neo4j.values.storable.NumberValue;
import org.neo4j.values.storable.Values;

/**
 * {@code stDev} and {@code stDevP}. A state is a count, a mean and a sum of squares around it, and
 * two states are merged after Chan, Golub and LeVeque (1979). So nothing is ever taken out again.
 */
final class Deviation extends Accumulator {
  private static final int STATE = 3;

  private final int lostFreedom;
  private final Code result;

  /** What the server gives for no value and for one, which differs between its releases. */
  private final long[] ofFew = new long[2];

  private double[] states = {};

  Deviation(Measure.Kind kind, Argument argument, Compiler compiler) {
    super(argument, compiler);
    this.lostFreedom = kind == Measure.Kind.STDEV ? 1 : 0;
    this.result = Code.stored(Type.FLOAT, Code.Facts.UNKNOWN, compiler.data.graph);
    Arrays.setAll(
        ofFew,
        count ->
            Type.FLOAT.bits(
                compiler.data.constant(
                    "UNWIND range(1, " + count + ") AS x RETURN " + kind + "(x)"),
                compiler.data));
  }

  @Override
  public Code result() {
    return result;
  }

  @Override
  void open(int group) {
    if ((long) STATE * group == states.length) {
      int length = Meter.arrayLength(2L * states.length + 4 * STATE);
      meter.reserve((long) (length - states.length) * Double.BYTES);
      states = Arrays.copyOf(states, length);
    }
    Arrays.fill(states, STATE * group, STATE * (group + 1), 0);
  }

  @Override
  void add(int group, long weight) {
    addValue(states, group, weight);
  }

  @Override
  void load(int group) {
    double count = states[STATE * group];
    double squares = states[STATE * group + 2];
    if (!Double.isFinite(states[STATE * group + 1] + squares)) {
      throw new Doubt("Only Cypher knows its deviation of values that are not finite.");
    }
    result.ownCell().bits =
        count < 2
            ? ofFew[(int) count]
            : Double.doubleToLongBits(Math.sqrt(squares / (count - lostFreedom)));
  }

  @Override
  Ranges ranges(Cursor cursor) {
    Ranges plain = super.ranges(cursor);
    Code code = argument.code();
    if (!argument.formula().isOfEntry(cursor) || !code.type().isNumber()) {
      return plain;
    }
    Indexes<double[]> trees = new Indexes<>(cursor, Window.PRICE, own -> tree(cursor, own), meter);
    return (group, from, to, weight) -> {
      double[] tree = trees.serving(to - from);
      if (tree == null) {
        plain.add(group, from, to, weight);
        return;
      }
      int shift = tree.length / (2 * STATE) - cursor.first();
      for (from += shift, to += shift; from < to; from >>= 1, to >>= 1) {
        if ((from & 1) != 0) {
          addState(states, group, tree, from++, weight);
        }
        if ((to & 1) != 0) {
          addState(states, group, tree, --to, weight);
        }
      }
    };
  }

  private double[] tree(Cursor cursor, Meter own) {
    int size = cursor.end() - cursor.first();
    own.reserve(2L * STATE * size * Double.BYTES);
    double[] tree = new double[Meter.arrayLength(2L * STATE * size)];
    for (int place = 0; place < size; place++) {
      cursor.bind(cursor.first() + place);
      addValue(tree, size + place, 1);
    }
    for (int place = size - 1; place > 0; place--) {
      addState(tree, place, tree, 2 * place, 1);
      addState(tree, place, tree, 2 * place + 1, 1);
    }

    return tree;
  }

  private void addValue(double[] into, int place, long weight) {
    AnyValue value = argument.code().value();
    if (value instanceof NumberValue number) {
      merge(into, place, (double) weight, number.doubleValue(), 0);
    } else if (!Values.NO_VALUE.equals(value)) {
      throw new Doubt(
          "A deviation can only handle numerical values, but got " + value.getTypeName());
    }
  }

  private static void addState(double[] into, int place, double[] from, int other, long weight) {
    if (from[STATE * other] > 0) {
      merge(
          into,
          place,
          (double) weight * from[STATE * other],
          from[STATE * other + 1],
          (double) weight * from[STATE * other + 2]);
    }
  }

  private static void merge(double[] into, int place, double count, double mean, double squares) {
    int at = STATE * place;
    double before = into[at];
    double gap = mean - into[at + 1];
    into[at] += count;
    double share = count / into[at];
    into[at + 1] += gap * share;
    into[at + 2] += squares + before * share * gap * gap;
  }
}
