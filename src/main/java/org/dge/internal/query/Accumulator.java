package org.dge.internal.query;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.ArrayList;
import java.util.List;
import org.dge.internal.column.Column;
import org.dge.internal.control.DgeException;
import org.dge.internal.control.Meter;
import org.dge.internal.expression.MatchValue;
import org.dge.internal.pattern.Fields;
import org.dge.internal.pattern.Summary;
import org.dge.internal.problem.Binding;
import org.dge.internal.problem.Counts;
import org.dge.internal.sets.NodeTable;
import org.dge.internal.sets.Tuples;
import org.jspecify.annotations.Nullable;
import org.neo4j.values.AnyValue;
import org.neo4j.values.AnyValues;
import org.neo4j.values.storable.IntegralValue;
import org.neo4j.values.storable.NoValue;
import org.neo4j.values.storable.NumberValue;
import org.neo4j.values.storable.Values;

/**
 * One aggregate of all groups, for one thread. Whatever could come out differently from Cypher's
 * own is an error here, and so left to Cypher.
 */
abstract class Accumulator {
  /** Makes the state of the next group. */
  abstract void open();

  /** Takes the argument of so many rows. */
  abstract void add(int group, Reader.Argument argument, Binding match, long rows);

  /** Takes all of another thread's groups, given which each is here. */
  abstract void addAll(Accumulator other, int[] groups);

  abstract AnyValue value(int group);

  abstract void clear();

  static Accumulator of(Summary.Kind kind, Meter meter) {
    return switch (kind) {
      case COUNT -> new Count();
      case COUNT_DISTINCT -> new DistinctCount(meter);
      case SUM, AVG -> new Sum(kind == Summary.Kind.AVG);
      case MIN, MAX -> new Extreme(kind == Summary.Kind.MIN ? 1 : -1, meter);
    };
  }

  private static class Count extends Accumulator {
    final LongArrayList counts = new LongArrayList();

    @Override
    void open() {
      counts.add(0);
    }

    @Override
    void add(int group, Reader.Argument argument, Binding match, long rows) {
      if (argument.isNeverNull()
          || !Double.isNaN(argument.value().real(match))
          || !(argument.value().of(match) instanceof NoValue)) {
        add(group, rows);
      }
    }

    final void add(int group, long rows) {
      counts.elements()[group] = Counts.plus(counts.elements()[group], rows);
    }

    @Override
    void addAll(Accumulator other, int[] groups) {
      for (int group = 0; group < groups.length; group++) {
        add(groups[group], ((Count) other).counts.getLong(group));
      }
    }

    @Override
    AnyValue value(int group) {
      return Values.longValue(Counts.checked(counts.getLong(group)));
    }

    @Override
    void clear() {
      counts.clear();
    }
  }

  private static final class DistinctCount extends Count {
    private final Tuples seen;
    private final long[] pair = new long[2];
    private final Meter meter;

    /**
     * For an argument that is a node: the first group that had each, plus one. Later ones go to
     * {@code seen}.
     */
    private @Nullable NodeTable firstGroups;

    DistinctCount(Meter meter) {
      this.meter = meter;
      this.seen = new Tuples(2, meter);
    }

    @Override
    void add(int group, Reader.Argument argument, Binding match, long rows) {
      if (firstGroups == null && argument.nodeRange() > 0 && seen.size() == 0) {
        firstGroups = new NodeTable(argument.nodeRange(), meter);
      }
      note(group, argument.code().applyAsLong(match));
    }

    @Override
    void addAll(Accumulator other, int[] groups) {
      NodeTable firsts = ((DistinctCount) other).firstGroups;
      for (int place = 0; firsts != null && place < firsts.size(); place++) {
        note(groups[firsts.get(firsts.member(place)) - 1], firsts.member(place));
      }
      Tuples theirs = ((DistinctCount) other).seen;
      for (int number = 0; number < theirs.size(); number++) {
        theirs.copyTo(number, pair);
        note(groups[(int) pair[0]], pair[1]);
      }
    }

    @Override
    void clear() {
      super.clear();
      seen.clear();
      if (firstGroups != null) {
        firstGroups.clear();
      }
    }

    private void note(int group, long code) {
      int first = firstGroups == null ? -1 : firstGroups.get((int) code);
      if (firstGroups != null && first == 0) {
        firstGroups.put((int) code, group + 1);
        add(group, 1);
        return;
      }
      pair[0] = group;
      pair[1] = code;
      if (first != group + 1 && code != KeyCodes.NULL && seen.size() == seen.add(pair)) {
        add(group, 1);
      }
    }
  }

  private static final class Sum extends Count {
    /** Below this, no order of adding could overflow. */
    private static final double LARGEST_WHOLE = 0x1p62;

    private static final double LARGEST_REAL = 1e300;

    private final boolean averages;
    private final LongArrayList wholes = new LongArrayList();

    /** NaN until a float has come. */
    private final DoubleArrayList reals = new DoubleArrayList();

    /** Of all groups, without signs. */
    private double grossWhole;

    private double grossReal;

    Sum(boolean averages) {
      this.averages = averages;
    }

    @Override
    void open() {
      super.open();
      wholes.add(0);
      reals.add(Double.NaN);
    }

    @Override
    void add(int group, Reader.Argument argument, Binding match, long rows) {
      MatchValue value = argument.value();
      double real = value.kind() == Column.Kind.FLOAT ? value.real(match) : Double.NaN;
      long whole = value.kind() == Column.Kind.INTEGER ? value.whole(match) : MatchValue.NO_WHOLE;
      if (Double.isNaN(real) && whole == MatchValue.NO_WHOLE) {
        AnyValue general = value.of(match);
        if (general instanceof NoValue) {
          return;
        }
        if (!(general instanceof NumberValue number) || Double.isNaN(number.doubleValue())) {
          throw new DgeException("Only Cypher can add up " + Fields.describe(general) + ".");
        }
        real = number instanceof IntegralValue ? Double.NaN : number.doubleValue();
        whole = number.longValue();
      }
      add(group, Counts.checked(rows));
      if (Double.isNaN(real)) {
        grossWhole += Math.abs((double) whole) * (double) rows;
        wholes.elements()[group] += whole * rows;
      } else {
        addReal(group, real * (double) rows);
      }
    }

    @Override
    void addAll(Accumulator other, int[] groups) {
      super.addAll(other, groups);
      Sum theirs = (Sum) other;
      grossWhole += theirs.grossWhole;
      grossReal += theirs.grossReal;
      for (int group = 0; group < groups.length; group++) {
        wholes.elements()[groups[group]] += theirs.wholes.getLong(group);
        if (!Double.isNaN(theirs.reals.getDouble(group))) {
          addReal(groups[group], theirs.reals.getDouble(group));
        }
      }
    }

    @Override
    AnyValue value(int group) {
      if (grossWhole >= LARGEST_WHOLE || grossReal >= LARGEST_REAL) {
        throw new DgeException(
            "A sum could overflow, and only Cypher can tell what comes of that.");
      }
      boolean isWhole = Double.isNaN(reals.getDouble(group));
      double sum = (double) wholes.getLong(group) + (isWhole ? 0 : reals.getDouble(group));
      if (averages) {
        return counts.getLong(group) == 0
            ? Values.NO_VALUE
            : Values.doubleValue(sum / (double) Counts.checked(counts.getLong(group)));
      }
      return isWhole ? Values.longValue(wholes.getLong(group)) : Values.doubleValue(sum);
    }

    @Override
    void clear() {
      super.clear();
      wholes.clear();
      reals.clear();
      grossWhole = 0;
      grossReal = 0;
    }

    private void addReal(int group, double real) {
      grossReal += Math.abs(real);
      reals.elements()[group] =
          Double.isNaN(reals.elements()[group]) ? real : reals.elements()[group] + real;
    }
  }

  private static final class Extreme extends Accumulator {
    private final int sign;
    private final Meter meter;
    private final List<AnyValue> best = new ArrayList<>();

    /** The {@link MatchValue#real} of each. */
    private final DoubleArrayList reals = new DoubleArrayList();

    private long bytes;
    private long charged;

    /** The sign is 1 for the least, and -1 for the greatest. */
    Extreme(int sign, Meter meter) {
      this.sign = sign;
      this.meter = meter;
    }

    @Override
    void open() {
      best.add(Values.NO_VALUE);
      reals.add(Double.NaN);
    }

    @Override
    void add(int group, Reader.Argument argument, Binding match, long rows) {
      double real = argument.value().real(match);
      if (!(sign * real > sign * reals.getDouble(group))) {
        offer(group, argument.value().of(match), real);
      }
    }

    @Override
    void addAll(Accumulator other, int[] groups) {
      for (int group = 0; group < groups.length; group++) {
        offer(groups[group], other.value(group), Double.NaN);
      }
    }

    @Override
    AnyValue value(int group) {
      return best.get(group);
    }

    @Override
    void clear() {
      best.clear();
      reals.clear();
      bytes = 0;
    }

    private void offer(int group, AnyValue value, double real) {
      AnyValue old = best.get(group);
      if (!(value instanceof NoValue)
          && (old instanceof NoValue || sign * AnyValues.COMPARATOR.compare(value, old) < 0)) {
        best.set(group, value);
        reals.set(group, real);
        bytes += value.estimatedHeapUsage() - old.estimatedHeapUsage();
        if (bytes > charged) {
          meter.reserve(2 * bytes - charged);
          charged = 2 * bytes;
        }
      }
    }
  }
}
