package org.dge.internal.query.aggregate;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.dge.internal.control.Meter;
import org.dge.internal.graph.Graph;
import org.dge.internal.query.code.Arithmetic;
import org.dge.internal.query.code.Cell;
import org.dge.internal.query.code.Code;
import org.dge.internal.query.code.Compiler;
import org.dge.internal.query.code.Type;
import org.dge.internal.query.range.Cursor;
import org.dge.internal.query.step.Blocking;
import org.dge.internal.query.step.Step;
import org.jspecify.annotations.Nullable;

/**
 * Eliminates a join's variables that nothing reads any more: rows that agree on the others become
 * one, with the sum of their weights.
 *
 * <p>It can also add up the rows of several pipelines, whose weights may be negative. Each adds to
 * one lane. The first lane is the weight, and each other is a sum that comes out in a cell.
 */
public final class Merge extends Blocking {
  public final List<Code> keys;
  public final List<Code> sums;

  private final Cell[] keyCells;
  private final Cell[] sumCells;
  private final Groups groups;
  private final long[] key;
  private final int lanes;
  private final Meter meter;
  private final Step ownInlet;
  private long[] totals = {};

  /** The keys are nodes and relationships. */
  public Merge(List<Code> inputs, int sumCount, Compiler compiler) {
    Graph graph = compiler.data.graph;
    this.keys = inputs.stream().map(code -> Code.stored(code.type(), code.facts(), graph)).toList();
    this.sums =
        Stream.generate(() -> Code.stored(Type.INTEGER, Code.Facts.UNKNOWN.nullable(false), graph))
            .limit(sumCount)
            .toList();
    this.keyCells = keys.stream().map(Code::ownCell).toArray(Cell[]::new);
    this.sumCells = sums.stream().map(Code::ownCell).toArray(Cell[]::new);
    this.groups = new Groups(inputs.stream().map(Code::type).toList(), compiler);
    this.key = new long[inputs.size()];
    this.lanes = 1 + sumCount;
    this.meter = compiler.meter;
    this.ownInlet = inlet(inputs.stream().map(Code::ownCell).toList(), 0);
    for (int place = 0; place < keyCells.length; place++) {
      keyCells[place].describeAs(inputs.get(place).cell());
    }
  }

  /** Ends a pipeline that has the keys in these cells. */
  public Step inlet(List<Cell> cells, int lane) {
    Cell[] from = cells.toArray(Cell[]::new);
    return new Step() {
      @Override
      public boolean push(long weight) {
        for (int place = 0; place < from.length; place++) {
          key[place] = from[place].bits;
        }
        add(groups.of(key), lane, weight);
        return true;
      }

      @Override
      public Cursor.@Nullable Taker taker(Cursor cursor) {
        if (!cursor.bindsAny(cells)) {
          return (start, end, weight) -> push(Arithmetic.multiply(weight, end - start));
        }

        return !groups.isByNode()
            ? null
            : (start, end, weight) -> {
              meter.tick(end - start);
              for (int entry = start; entry < end; entry++) {
                add(groups.ofNode(cursor.target(entry)), lane, weight);
              }
              return true;
            };
      }
    };
  }

  @Override
  public boolean push(long weight) {
    return ownInlet.push(weight);
  }

  @Override
  public Cursor.@Nullable Taker taker(Cursor cursor) {
    return ownInlet.taker(cursor);
  }

  @Override
  public boolean flush() {
    boolean wanted = true;
    int size = groups.size();
    for (int group = 0; group < size && wanted; group++) {
      meter.tick(4);
      if (totals[group * lanes] != 0) {
        groups.copyKey(group, key);
        for (int place = 0; place < keyCells.length; place++) {
          keyCells[place].bits = key[place];
        }
        for (int lane = 1; lane < lanes; lane++) {
          sumCells[lane - 1].bits = totals[group * lanes + lane];
        }
        wanted = next.push(totals[group * lanes]);
      }
    }
    Arrays.fill(totals, 0, size * lanes, 0);
    groups.clear();
    return wanted;
  }

  /**
   * A step that runs each of the pipelines with its coefficient, and then gives the merged rows.
   */
  public Step sumOf(List<Step> heads, long[] coefficients) {
    Step[] terms = heads.toArray(Step[]::new);
    return new Step() {
      @Override
      public boolean push(long weight) {
        for (int term = 0; term < terms.length; term++) {
          terms[term].push(Arithmetic.multiply(weight, coefficients[term]));
        }
        Merge.this.next = next;
        return flush();
      }
    };
  }

  private void add(int group, int lane, long weight) {
    int place = group * lanes + lane;
    if (place >= totals.length) {
      int length = Meter.arrayLength(2L * totals.length + 16L * lanes);
      meter.reserve((long) (length - totals.length) * Long.BYTES);
      totals = Arrays.copyOf(totals, length);
    }
    totals[place] = Arithmetic.add(totals[place], weight);
  }
}
