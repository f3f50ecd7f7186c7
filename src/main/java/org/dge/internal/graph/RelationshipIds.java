package org.dge.internal.graph;

import it.unimi.dsi.fastutil.objects.ObjectArrayList;
import java.util.Arrays;
import org.dge.internal.control.Meter;
import org.jspecify.annotations.Nullable;

/**
 * The store ids of a graph's relationships, by number. Ids mostly come in order, so a block keeps
 * just its first id, or else short distances from it.
 */
final class RelationshipIds {
  static final RelationshipIds NONE = new RelationshipIds(new Block[0], 0, 0, -1);

  private static final int SHIFT = 10;
  private static final int SIZE = 1 << SHIFT;
  private static final int BLOCK_BYTES = 48;

  private final Block[] blocks;
  private final int count;
  private final long bytes;
  private final long highest;

  /**
   * An id is {@code first} plus both halves of its distance, or plus its place if they are absent.
   */
  private static final class Block {
    private final long first;
    private final int @Nullable [] low;
    private final int @Nullable [] high;

    Block(long[] ids, int length) {
      first = ids[0];
      boolean consecutive = true;
      boolean near = true;
      for (int i = 0; i < length; i++) {
        long distance = ids[i] - first;
        consecutive &= distance == i;
        near &= distance == (int) distance;
      }
      low = consecutive ? null : new int[length];
      high = near ? null : new int[length];
      for (int i = 0; low != null && i < length; i++) {
        low[i] = (int) (ids[i] - first);
        if (high != null) {
          high[i] = (int) ((ids[i] - first - low[i]) >> Integer.SIZE);
        }
      }
    }

    long id(int place) {
      return first
          + (low == null ? place : low[place])
          + (high == null ? 0 : (long) high[place] << Integer.SIZE);
    }

    long bytes() {
      return BLOCK_BYTES
          + (long) Integer.BYTES
              * ((low == null ? 0 : low.length) + (high == null ? 0 : high.length));
    }
  }

  private RelationshipIds(Block[] blocks, int count, long bytes, long highest) {
    this.blocks = blocks;
    this.count = count;
    this.bytes = bytes;
    this.highest = highest;
  }

  /** False only if no relationship has ever had the id here. */
  boolean mayHold(long id) {
    return id <= highest;
  }

  long id(int number) {
    return blocks[number >>> SHIFT].id(number & (SIZE - 1));
  }

  int count() {
    return count;
  }

  long bytes() {
    return bytes;
  }

  /** Hands out the next numbers. */
  static final class Builder {
    private final Meter meter;
    private final ObjectArrayList<Block> blocks = new ObjectArrayList<>();
    private long bytes;
    private long highest = -1;
    private long[] open = new long[16];
    private int count;

    Builder(Meter meter) {
      this.meter = meter;
    }

    Builder(RelationshipIds base, Meter meter) {
      this(meter);
      blocks.addElements(0, base.blocks, 0, base.count >>> SHIFT);
      bytes =
          base.bytes
              - (blocks.size() < base.blocks.length ? base.blocks[blocks.size()].bytes() : 0);
      highest = base.highest;
      count = blocks.size() << SHIFT;
      while (count < base.count) {
        add(base.id(count));
      }
    }

    int add(long id) {
      int number = count;
      count = Graph.checkCount(number + 1L, "relationships");
      int place = number & (SIZE - 1);
      if (place == open.length) {
        open = Arrays.copyOf(open, 4 * place);
      }
      open[place] = id;
      highest = Math.max(highest, id);
      if (place == SIZE - 1) {
        close(SIZE);
      }
      return number;
    }

    RelationshipIds build() {
      if ((count & (SIZE - 1)) != 0) {
        close(count & (SIZE - 1));
      }
      return new RelationshipIds(blocks.toArray(new Block[0]), count, bytes, highest);
    }

    private void close(int length) {
      Block block = new Block(open, length);
      meter.reserve(block.bytes());
      blocks.add(block);
      bytes += block.bytes();
    }
  }
}
