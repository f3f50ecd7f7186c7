package org.dge.internal.graph;

import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.Arrays;
import java.util.function.LongConsumer;
import org.dge.internal.control.Meter;

/**
 * The node ids that a build has met, in blocks of nearby ids. Blocks are indexed as they come, so
 * an id of any size has a short alias: its block's index and its place in the block.
 */
final class NodeBlocks {
  static final int PLACE_BITS = 12;
  static final int PLACES = 1 << PLACE_BITS;
  static final int ALIAS_BITS = 36;

  private static final int WORDS = PLACES / Long.SIZE;
  private static final int MOST_BLOCKS = 1 << (ALIAS_BITS - PLACE_BITS);
  private static final int MOST_TABLED = 1 << 20;

  private final Meter meter;
  private final LongArrayList blocks = new LongArrayList();

  // Both give a block's index plus one. The table spares the usual ids a hash.
  private int[] tabled = {};
  private final Long2IntOpenHashMap hashed = new Long2IntOpenHashMap(0);

  private long[] members = {};
  private int[] before = {};
  private int size;

  NodeBlocks(Meter meter) {
    this.meter = meter;
  }

  /** Adds the id unless it is known, and returns its alias. */
  long add(long id) {
    long block = id >>> PLACE_BITS;
    int index = (block < tabled.length ? tabled[(int) block] : hashed.get(block)) - 1;
    long alias = (long) (index < 0 ? addBlock(block) : index) << PLACE_BITS | (id & (PLACES - 1));
    members[(int) (alias >>> 6)] |= 1L << alias;
    return alias;
  }

  /** Numbers the nodes by rising id, and returns the blocks' indexes in that order. */
  int[] number() {
    int[] order = meter.ints(blocks.size());
    Arrays.setAll(order, index -> index);
    IntArrays.quickSort(
        order,
        (a, b) -> {
          meter.tick(2);
          return Long.compare(blocks.getLong(a), blocks.getLong(b));
        });
    before = meter.ints((long) order.length * WORDS);
    long count = 0;
    for (int index : order) {
      for (int word = index * WORDS; word < (index + 1) * WORDS; word++) {
        before[word] = (int) count;
        count += Long.bitCount(members[word]);
      }
      meter.tick(WORDS);
    }
    size = Graph.checkCount(count, "nodes");
    return order;
  }

  /** Valid after {@link #number}, as is all below. */
  int size() {
    return size;
  }

  int node(long alias) {
    int word = (int) (alias >>> 6);
    return before[word] + Long.bitCount(members[word] & ((1L << alias) - 1));
  }

  int lastNode(int index) {
    int word = (index + 1) * WORDS - 1;
    return before[word] + Long.bitCount(members[word]) - 1;
  }

  void forEachId(int index, LongConsumer action) {
    for (int word = 0; word < WORDS; word++) {
      long base = blocks.getLong(index) << PLACE_BITS | (long) word << 6;
      for (long bits = members[index * WORDS + word]; bits != 0; bits &= bits - 1) {
        action.accept(base + Long.numberOfTrailingZeros(bits));
      }
    }
  }

  private int addBlock(long block) {
    int index = blocks.size();
    if (index == MOST_BLOCKS) {
      throw Graph.tooMany(MOST_BLOCKS, "runs of " + PLACES + " node ids");
    }
    blocks.add(block);
    if (block >= MOST_TABLED) {
      hashed.put(block, index + 1);
    } else {
      if (block >= tabled.length) {
        int length = (int) Math.min(MOST_TABLED, 2 * block + 1);
        meter.reserve((long) (length - tabled.length) * Integer.BYTES);
        tabled = Arrays.copyOf(tabled, length);
      }
      tabled[(int) block] = index + 1;
    }
    if (index * WORDS == members.length) {
      int length = Math.min(MOST_BLOCKS, index + 1 + index / 2) * WORDS;
      meter.reserve((long) (length - members.length) * Long.BYTES);
      members = Arrays.copyOf(members, length);
    }
    return index;
  }
}
