package org.dge.internal.query.step;

import java.util.Arrays;
import java.util.List;
import org.dge.internal.control.Meter;
import org.dge.internal.query.code.Cell;
import org.dge.internal.query.code.Code;
import org.dge.internal.query.code.Compiler;
import org.dge.internal.query.data.Trail;
import org.jspecify.annotations.Nullable;
import org.neo4j.values.AnyValue;

/** Keeps the values of some code for many rows, and puts them back into cells of its own. */
public final class RowStore {
  private static final int BYTES_PER_OBJECT = 32;

  /** What reads a row once it is loaded, for each input. */
  public final List<Code> outputs;

  private final Code[] inputs;
  private final Cell[] cells;
  private final long[][] bits;
  private final Object[][] objects;
  private final Meter meter;
  private int capacity;
  private long objectBytes;

  public RowStore(List<Code> inputs, Compiler compiler) {
    this.inputs = inputs.toArray(Code[]::new);
    this.outputs =
        inputs.stream()
            .map(code -> Code.stored(code.type(), code.facts(), compiler.data.graph))
            .toList();
    this.cells = outputs.stream().map(Code::ownCell).toArray(Cell[]::new);
    this.bits = new long[cells.length][0];
    this.objects = new Object[cells.length][0];
    this.meter = compiler.meter;
    for (int column = 0; column < cells.length; column++) {
      cells[column].describeAs(inputs.get(column).cell());
    }
  }

  /** Rows must first be stored in order. */
  public void store(int row) {
    if (row >= capacity) {
      grow();
    }
    for (int column = 0; column < inputs.length; column++) {
      if (inputs[column].type().hasBits()) {
        bits[column][row] = inputs[column].bits().getAsLong();
      } else {
        Object value = inputs[column].object().get();
        charge(size(value) - size(objects[column][row]));
        objects[column][row] = value;
      }
    }
  }

  public void load(int row) {
    for (int column = 0; column < inputs.length; column++) {
      if (inputs[column].type().hasBits()) {
        cells[column].bits = bits[column][row];
      } else {
        cells[column].object = objects[column][row];
      }
    }
  }

  /** Lets go of the values of the first rows, which are all that it has. */
  public void clear(int rows) {
    if (objectBytes > 0) {
      charge(-objectBytes);
      for (Object[] column : objects) {
        Arrays.fill(column, 0, Math.min(rows, column.length), null);
      }
    }
  }

  long objectBytes() {
    return objectBytes;
  }

  long bits(int column, int row) {
    return bits[column][row];
  }

  AnyValue value(int column, int row) {
    return (AnyValue) objects[column][row];
  }

  private void charge(long bytes) {
    objectBytes += bytes;
    if (bytes > 0) {
      meter.reserve(bytes);
    } else if (bytes < 0) {
      meter.release(-bytes);
    }
  }

  private static long size(@Nullable Object value) {
    return value instanceof Trail trail
        ? 2L * BYTES_PER_OBJECT + (long) Long.BYTES * trail.nodes().length
        : value instanceof AnyValue any ? 1 + any.estimatedHeapUsage() : 0;
  }

  private void grow() {
    int more = Math.max(4, capacity);
    meter.reserve((long) more * inputs.length * Long.BYTES);
    capacity = Meter.arrayLength((long) capacity + more);
    for (int column = 0; column < inputs.length; column++) {
      if (inputs[column].type().hasBits()) {
        bits[column] = Arrays.copyOf(bits[column], capacity);
      } else {
        objects[column] = Arrays.copyOf(objects[column], capacity);
      }
    }
  }
}
