package org.dge.internal.graph;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.List;
import org.dge.internal.control.Crew;
import org.dge.internal.control.Meter;

/**
 * Moves a build's buckets into pages, freeing them as it goes. Pages need not begin where buckets
 * do.
 *
 * <p>A bucket or page that holds much of the graph, as around a hub, must never stand in memory
 * twice. Its entries move one array at a time, and are sorted where they land.
 */
final class PageFiller {
  private static final int LARGE_PART = 16;
  private static final int NEVER_LARGE = 1 << 14;

  private final Page[] pages;
  private final NodeBlocks nodes;
  private final List<Bucket> buckets;
  private final Meter meter;
  private volatile boolean parallel;

  private interface Mover {
    void move(Page page, int entry, int chunk, int index);
  }

  PageFiller(Page[] pages, NodeBlocks nodes, List<Bucket> buckets, Meter meter) {
    this.pages = pages;
    this.nodes = nodes;
    this.buckets = buckets;
    this.meter = meter;
  }

  /**
   * Takes the buckets in the order of their nodes. Returns whether some pair has parallel entries.
   */
  boolean fill(int[] order, int threads) {
    long large = Math.max(NEVER_LARGE, writeOffsets(threads) / LARGE_PART);
    IntArrayList staged = new IntArrayList();
    IntArrayList sorted = new IntArrayList();
    for (int block : order) {
      (isLarge(block, large) ? staged : sorted).add(block);
    }
    staged.forEach(this::moveRelationships);
    staged.forEach(this::moveKeys);
    Crew.share(
        sorted.size(),
        threads,
        meter,
        (pieces, own) -> {
          try (BucketSorter sorter = new BucketSorter(nodes, own)) {
            for (int piece = pieces.getAsInt(); piece >= 0; piece = pieces.getAsInt()) {
              write(sorted.getInt(piece), sorter, own);
            }
          }
        });
    return parallel;
  }

  /** Returns the number of entries. */
  private long writeOffsets(int threads) {
    Crew.share(
        buckets.size(),
        threads,
        meter,
        (blocks, own) -> {
          for (int block = blocks.getAsInt(); block >= 0; block = blocks.getAsInt()) {
            Bucket bucket = buckets.get(block);
            for (int chunk = 0; chunk < bucket.chunks(); chunk++) {
              countEntries(block, bucket.keys(chunk), bucket.length(chunk));
              own.tick(2 * bucket.length(chunk));
            }
          }
        });
    long total = 0;
    for (Page page : pages) {
      for (int node = 0; node < page.ids.length; node++) {
        page.offsets[node + 1] =
            Meter.arrayLength(Integer.toUnsignedLong(page.offsets[node + 1]) + page.offsets[node]);
      }
      total += page.entryCount();
      meter.tick(page.ids.length);
    }
    return total;
  }

  private void countEntries(int block, long[] keys, int count) {
    for (int i = 0; i < count; i++) {
      int node = node(block, Bucket.place(keys[i]));
      pages[node >>> Page.SHIFT].offsets[(node & Page.MASK) + 1]++;
    }
  }

  private boolean isLarge(int block, long large) {
    boolean found = buckets.get(block).size() > large;
    for (int page = node(block, 0) >>> Page.SHIFT; page <= lastNode(block) >>> Page.SHIFT; page++) {
      found |= pages[page].entryCount() > large;
    }
    return found;
  }

  private void write(int block, BucketSorter sorter, Meter own) {
    int count = sorter.sort(buckets.get(block));
    for (int page = node(block, 0) >>> Page.SHIFT; page <= lastNode(block) >>> Page.SHIFT; page++) {
      allocate(pages[page]);
    }
    boolean found = false;
    for (int at = 0; at < count; ) {
      int node = node(block, Bucket.place(sorter.key(at)));
      Page page = pages[node >>> Page.SHIFT];
      found |= copy(sorter, at, page, page.start(node), page.end(node));
      at += page.end(node) - page.start(node);
      own.tick(page.end(node) - page.start(node));
    }
    if (found) {
      parallel = true;
    }
  }

  /** Returns whether two of the entries have the same neighbour. */
  private static boolean copy(BucketSorter sorter, int at, Page page, int start, int end) {
    boolean repeats = false;
    int previous = -1;
    for (int entry = start; entry < end; entry++, at++) {
      long key = sorter.key(at);
      int neighbour = (int) Bucket.neighbour(key);
      page.setEntry(entry, neighbour, Bucket.kind(key), sorter.relationship(at));
      repeats |= neighbour == previous;
      previous = neighbour;
    }
    return repeats;
  }

  /** The blocks of two threads can share a page. */
  private synchronized void allocate(Page page) {
    withRelationships(page);
    withKeys(page);
  }

  private void moveRelationships(int block) {
    Bucket bucket = buckets.get(block);
    scatter(
        block,
        (page, entry, chunk, index) ->
            withRelationships(page).relationships[entry] = bucket.relationships(chunk)[index]);
    bucket.freeRelationships();
  }

  private void moveKeys(int block) {
    Bucket bucket = buckets.get(block);
    scatter(
        block,
        (page, entry, chunk, index) -> {
          long key = bucket.keys(chunk)[index];
          withKeys(page).neighbours[entry] = nodes.node(Bucket.neighbour(key));
          page.kinds[entry] = Bucket.kind(key);
        });
    bucket.freeKeys();
    for (int node = node(block, 0), last = lastNode(block); node <= last; node++) {
      sortInPlace(pages[node >>> Page.SHIFT], node);
    }
  }

  private void scatter(int block, Mover mover) {
    Bucket bucket = buckets.get(block);
    int[] moved = new int[NodeBlocks.PLACES];
    for (int chunk = 0; chunk < bucket.chunks(); chunk++) {
      long[] keys = bucket.keys(chunk);
      for (int index = 0, count = bucket.length(chunk); index < count; index++) {
        int place = Bucket.place(keys[index]);
        int node = node(block, place);
        Page page = pages[node >>> Page.SHIFT];
        mover.move(page, page.start(node) + moved[place]++, chunk, index);
      }
      meter.tick(4 * keys.length);
    }
  }

  private void sortInPlace(Page page, int node) {
    it.unimi.dsi.fastutil.Arrays.quickSort(
        page.start(node),
        page.end(node),
        (a, b) -> {
          meter.tick(2);
          int order = Integer.compare(page.neighbours[a], page.neighbours[b]);
          return order != 0 ? order : Integer.compare(page.relationships[a], page.relationships[b]);
        },
        page::swap);
    for (int entry = page.start(node) + 1; !parallel && entry < page.end(node); entry++) {
      parallel = page.neighbours[entry - 1] == page.neighbours[entry];
    }
  }

  private Page withRelationships(Page page) {
    if (page.relationships.length == 0) {
      page.relationships = meter.ints(page.entryCount());
    }
    return page;
  }

  private Page withKeys(Page page) {
    if (page.neighbours.length == 0) {
      page.neighbours = meter.ints(page.entryCount());
      meter.reserve((long) page.entryCount() * Character.BYTES);
      page.kinds = new char[page.entryCount()];
    }
    return page;
  }

  /** The node at the place, or else the next one. */
  private int node(int block, int place) {
    return nodes.node((long) block << NodeBlocks.PLACE_BITS | place);
  }

  private int lastNode(int block) {
    return nodes.lastNode(block);
  }
}
