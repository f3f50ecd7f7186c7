package org.dge.internal.query.aggregate;

import static org.dge.internal.query.code.Comparisons.LARGEST_EXACT;

import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.function.IntFunction;
import org.dge.internal.pattern.Fields;
import org.dge.internal.query.code.Code;
import org.dge.internal.query.code.Compiler;
import org.dge.internal.query.code.Held;
import org.dge.internal.query.code.Type;
import org.dge.internal.query.data.Dataset;
import org.dge.internal.query.data.Doubt;
import org.dge.internal.query.range.Cursor;
import org.dge.internal.query.range.Indexes;
import org.dge.internal.query.range.Ranks;
import org.dge.internal.query.tree.Measure;
import org.neo4j.values.AnyValue;
import org.neo4j.values.storable.IntegralValue;
import org.neo4j.values.storable.NumberValue;
import org.neo4j.values.storable.Values;

/** {@code percentileCont} and {@code percentileDisc}. */
final class Percentile extends Accumulator {
  private static final Indexes.Price PRICE = new Indexes.Price(6, 1);

  private final boolean interpolates;
  private final double share;
  private final Type type;
  private final Dataset data;
  private final Collecting values;
  private final LoneRange<Ranks> lone;
  private final Code result;
  private final Held held;

  /** The loaded group's values, as floats, and their places as selection has moved them. */
  private double[] reals = {};

  private int[] order = {};

  Percentile(Measure measure, Argument argument, Compiler compiler) {
    super(argument, compiler);
    if (!(compiler.compile(measure.share()).value() instanceof NumberValue given
        && given.doubleValue() >= 0
        && given.doubleValue() <= 1)) {
      throw new Doubt("A percentile must be a number from 0 to 1.");
    }
    this.interpolates = measure.kind() == Measure.Kind.PERCENTILECONT;
    this.share = given.doubleValue();
    this.type = argument.code().type();
    this.data = compiler.data;
    this.values = new Collecting(argument, compiler);
    this.lone = new LoneRange<>(argument);
    // Between two integers lies a float, but an integer that is hit stays one.
    boolean keepsType = type == Type.FLOAT || (type == Type.INTEGER && !interpolates);
    this.result = Code.stored(keepsType ? type : Type.ANY, Code.Facts.UNKNOWN, data.graph);
    this.held = new Held(meter);
  }

  @Override
  public Code result() {
    return result;
  }

  @Override
  void open(int group) {
    lone.open();
    values.open(group);
  }

  @Override
  void add(int group, long weight) {
    lone.release();
    values.add(group, weight);
  }

  @Override
  void clear() {
    values.clear();
  }

  @Override
  Ranges ranges(Cursor cursor) {
    Code code = argument.code();
    if (!type.isNumber()
        || !(code.facts().magnitude() < LARGEST_EXACT)
        || !cursor.bindsAny(argument.cells())
        || !argument.formula().isOfEntry(cursor)) {
      return super.ranges(cursor);
    }
    return lone.before(
        values.ranges(cursor),
        new Indexes<>(cursor, PRICE, own -> new Ranks(cursor, code, own), meter),
        cursor);
  }

  @Override
  void load(int group) {
    Ranks index = lone.index();
    AnyValue value;
    if (index == null) {
      AnyValue[] members = values.members(group);
      prepare(members);
      value = at(members.length, rank -> members[select(members.length, rank)]);
    } else {
      value =
          at(
              index.count(lone.from, lone.to),
              rank -> type.value(index.select(lone.from, lone.to, rank), data.graph));
    }
    if (result.type().hasBits()) {
      result.ownCell().bits = result.type().bits(value, data);
    } else {
      result.ownCell().object = value;
    }
  }

  private AnyValue at(int count, IntFunction<AnyValue> ranked) {
    if (count == 0) {
      return Values.NO_VALUE;
    } else if (!interpolates) {
      return ranked.apply(Math.max(0, (int) Math.ceil(share * count) - 1));
    }
    double place = share * (count - 1);
    int below = (int) place;
    NumberValue lower = (NumberValue) ranked.apply(below);
    return below == place
        ? lower
        : Values.doubleValue(
            lower.doubleValue() * (below + 1 - place)
                + ((NumberValue) ranked.apply(below + 1)).doubleValue() * (place - below));
  }

  private void prepare(AnyValue[] members) {
    if (reals.length < members.length) {
      held.atLeast((long) members.length * (Double.BYTES + Integer.BYTES));
      reals = new double[members.length];
      order = new int[members.length];
    }
    for (int place = 0; place < members.length; place++) {
      meter.tick(1);
      // Cypher ranks by the nearest float, which leaves open the order of larger integers.
      if (!(members[place] instanceof NumberValue number
          && Math.abs(number.doubleValue())
              < (number instanceof IntegralValue ? LARGEST_EXACT : Double.MAX_VALUE))) {
        throw new Doubt("Only Cypher knows its percentile of " + Fields.describe(members[place]));
      }
      reals[place] = number.doubleValue();
      order[place] = place;
    }
  }

  /** The place of the value of this rank, by Hoare's selection. */
  private int select(int count, int rank) {
    int low = 0;
    int high = count - 1;
    while (low < high) {
      double pivot =
          reals[order[low + Math.floorMod(HashCommon.mix(31 * low + high), high - low + 1)]];
      int left = low;
      int right = high;
      while (left <= right) {
        meter.tick(1);
        if (Double.compare(reals[order[left]], pivot) < 0) {
          left++;
        } else if (Double.compare(reals[order[right]], pivot) > 0) {
          right--;
        } else {
          IntArrays.swap(order, left++, right--);
        }
      }
      low = rank > right ? left : low;
      high = rank < left ? right : high;
    }
    return order[rank];
  }
}
