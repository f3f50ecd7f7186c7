package org.dge.internal.query.aggregate;

import it.unimi.dsi.fastutil.objects.Object2IntOpenHashMap;
import org.dge.internal.control.Meter;
import org.dge.internal.query.code.Code;
import org.dge.internal.query.code.Type;
import org.dge.internal.query.data.Doubt;
import org.neo4j.values.AnyValue;
import org.neo4j.values.SequenceValue;
import org.neo4j.values.storable.FloatingPointValue;
import org.neo4j.values.storable.Values;
import org.neo4j.values.virtual.MapValue;

/** Gives the values that Cypher takes for the same key the same bits. */
final class KeyCoder {
  private static final int BYTES_PER_VALUE = 48;

  private final Code code;
  private final Meter meter;
  private Object2IntOpenHashMap<AnyValue> numbers = new Object2IntOpenHashMap<>();
  private long bytes;

  KeyCoder(Code code, Meter meter) {
    this.code = code;
    this.meter = meter;
  }

  long bits() {
    if (code.type() == Type.ANY) {
      return number(code.value());
    }
    long bits = code.bits().getAsLong();
    if (code.type() != Type.FLOAT || bits == Type.NULL) {
      return bits;
    }
    double real = Double.longBitsToDouble(bits);
    return Double.isNaN(real) ? number(Values.doubleValue(real)) : real == 0 ? 0 : bits;
  }

  void clear() {
    if (bytes > 0) {
      numbers = new Object2IntOpenHashMap<>();
      meter.release(bytes);
      bytes = 0;
    }
  }

  private long number(AnyValue value) {
    if (hasNaN(value)) {
      throw new Doubt("Only Cypher knows which rows with NaN it takes for one.");
    }
    int number = numbers.getOrDefault(value, -1);
    if (number < 0) {
      number = numbers.size();
      numbers.put(value, number);
      long size = BYTES_PER_VALUE + value.estimatedHeapUsage();
      bytes += size;
      meter.reserve(size);
    }
    return number;
  }

  private boolean hasNaN(AnyValue value) {
    meter.tick(8);
    if (value instanceof SequenceValue list) {
      for (AnyValue member : list) {
        if (hasNaN(member)) {
          return true;
        }
      }
    } else if (value instanceof MapValue map) {
      for (String key : map.keySet()) {
        if (hasNaN(map.get(key))) {
          return true;
        }
      }
    }
    return value instanceof FloatingPointValue real && real.isNaN();
  }
}
