package org.dge.internal.query.code;

import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.objects.ObjectArrays;
import org.dge.internal.control.Meter;
import org.dge.internal.pattern.Fields;
import org.dge.internal.query.data.Doubt;
import org.neo4j.values.AnyValue;
import org.neo4j.values.storable.IntegralValue;
import org.neo4j.values.storable.NumberValue;
import org.neo4j.values.storable.Values;
import org.neo4j.values.virtual.ListValue;

/** {@code percentileCont} and {@code percentileDisc}, of a group's collected values. */
final class Percentiles {
  private Percentiles() {}

  static Code of(boolean interpolates, Code list, Code percentile, Meter meter) {
    if (!(percentile.value() instanceof NumberValue given
        && given.doubleValue() >= 0
        && given.doubleValue() <= 1)) {
      throw new Doubt("A percentile must be a number from 0 to 1.");
    }
    double share = given.doubleValue();
    Held held = new Held(meter);
    return Code.any(
        Code.Facts.UNKNOWN,
        () -> {
          NumberValue[] values = numbers((ListValue) list.value(), held, meter);
          return values.length == 0
              ? Values.NO_VALUE
              : interpolates ? between(values, share, meter) : nearest(values, share, meter);
        });
  }

  private static AnyValue nearest(NumberValue[] values, double share, Meter meter) {
    return select(values, Math.max(0, (int) Math.ceil(share * values.length) - 1), meter);
  }

  private static AnyValue between(NumberValue[] values, double share, Meter meter) {
    double place = share * (values.length - 1);
    int below = (int) place;
    NumberValue lower = select(values, below, meter);
    return below == place
        ? lower
        : Values.doubleValue(
            lower.doubleValue() * (below + 1 - place)
                + select(values, below + 1, meter).doubleValue() * (place - below));
  }

  /** The value of this rank, by Hoare's selection. It reorders the others. */
  private static NumberValue select(NumberValue[] values, int rank, Meter meter) {
    int low = 0;
    int high = values.length - 1;
    while (low < high) {
      double pivot =
          values[low + Math.floorMod(HashCommon.mix(31 * low + high), high - low + 1)]
              .doubleValue();
      int left = low;
      int right = high;
      while (left <= right) {
        meter.tick(1);
        if (Double.compare(values[left].doubleValue(), pivot) < 0) {
          left++;
        } else if (Double.compare(values[right].doubleValue(), pivot) > 0) {
          right--;
        } else {
          ObjectArrays.swap(values, left++, right--);
        }
      }
      low = rank > right ? left : low;
      high = rank < left ? right : high;
    }
    return values[rank];
  }

  private static NumberValue[] numbers(ListValue list, Held held, Meter meter) {
    held.atLeast(list.actualSize() * Long.BYTES);
    NumberValue[] values = new NumberValue[list.intSize()];
    for (int place = 0; place < values.length; place++) {
      meter.tick(1);
      // Cypher ranks by the nearest float, which leaves open the order of larger integers.
      if (!(list.value(place) instanceof NumberValue number
          && Math.abs(number.doubleValue())
              < (number instanceof IntegralValue ? 0x1p53 : Double.MAX_VALUE))) {
        throw new Doubt(
            "Only Cypher knows its percentile of " + Fields.describe(list.value(place)));
      }
      values[place] = number;
    }
    return values;
  }
}
