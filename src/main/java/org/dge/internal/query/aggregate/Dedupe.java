package org.dge.internal.query.aggregate;

import java.util.List;
import org.dge.internal.control.Meter;
import org.dge.internal.query.code.Code;
import org.dge.internal.query.code.Compiler;
import org.dge.internal.query.range.Cursor;
import org.dge.internal.query.step.Blocking;
import org.jspecify.annotations.Nullable;

/** Passes on the first row for each value of some keys at once, and drops the others. */
public final class Dedupe extends Blocking {
  private final List<Code> keys;
  private final KeyCoder[] coders;
  private final long[] key;
  private final Groups groups;
  private final Meter meter;

  public Dedupe(List<Code> keys, Compiler compiler) {
    this.keys = keys;
    this.coders =
        keys.stream().map(code -> new KeyCoder(code, compiler.meter)).toArray(KeyCoder[]::new);
    this.key = new long[keys.size()];
    this.groups = new Groups(keys.stream().map(Code::type).toList(), compiler);
    this.meter = compiler.meter;
  }

  @Override
  public boolean push(long weight) {
    for (int place = 0; place < key.length; place++) {
      key[place] = coders[place].bits();
    }
    int known = groups.size();
    return groups.of(key) < known || next.push(1);
  }

  @Override
  public Cursor.@Nullable Taker taker(Cursor cursor) {
    if (!groups.isByNode() || !cursor.node.equals(keys.get(0).cell())) {
      return null;
    }

    return (from, to, weight) -> {
      meter.tick(to - from);
      for (int entry = from; entry < to; entry++) {
        int known = groups.size();
        if (groups.ofNode(cursor.target(entry)) == known) {
          cursor.bind(entry);
          if (!next.push(1)) {
            return false;
          }
        }
      }
      return true;
    };
  }

  @Override
  public boolean flush() {
    groups.clear();
    for (KeyCoder coder : coders) {
      coder.clear();
    }
    return true;
  }
}
