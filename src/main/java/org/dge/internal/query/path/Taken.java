package org.dge.internal.query.path;

import java.util.List;
import org.dge.internal.query.code.Code;
import org.dge.internal.query.code.Compiler;
import org.dge.internal.query.code.Type;
import org.dge.internal.query.data.Trail;

/** The relationships that a trail may not take: its own so far, and its rivals'. */
final class Taken {
  private final Code[] rivals;
  private final long[] words;

  Taken(List<Code> rivals, Compiler compiler) {
    this.rivals = rivals.toArray(Code[]::new);
    this.words = compiler.meter.longs(compiler.data.graph.relationshipRange() / Long.SIZE + 1L);
  }

  boolean has(int relationship) {
    return (words[relationship >>> 6] & 1L << relationship) != 0;
  }

  void set(int relationship, boolean taken) {
    long word = words[relationship >>> 6];
    words[relationship >>> 6] = taken ? word | 1L << relationship : word & ~(1L << relationship);
  }

  void setRivals(boolean taken) {
    for (Code rival : rivals) {
      if (rival.type() == Type.TRAIL) {
        for (int relationship : ((Trail) rival.object().get()).relationships()) {
          set(relationship, taken);
        }
      } else {
        set((int) rival.bits().getAsLong(), taken);
      }
    }
  }
}
